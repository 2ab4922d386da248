"""Prints the images a second at which PyTorch trains ResNet, in its faster memory layout.

The layers are topofm's: convolutions with a bias and no batch norm, batches of 32, Adam.
Arguments: WEIGHTS THREADS SIDE LAST_STAGE FROZEN_STAGES STEPS
"""

import json
import struct
import sys
import time

import torch
from torch import nn

with open(sys.argv[1], "rb") as weights:
    names = json.loads(weights.read(struct.unpack("<Q", weights.read(8))[0]))
threads, side, last, frozen, steps = map(int, sys.argv[2:])
torch.set_num_threads(threads)


class Block(nn.Module):
    def __init__(self, width, halves):
        super().__init__()
        inputs, stride = (width // 2, 2) if halves else (width, 1)
        self.conv1 = nn.Conv2d(inputs, width, 3, stride, 1)
        self.conv2 = nn.Conv2d(width, width, 3, 1, 1)
        self.shortcut = nn.Conv2d(inputs, width, 1, 2) if halves else nn.Identity()

    def forward(self, x):
        return (self.conv2(self.conv1(x).relu_()).add_(self.shortcut(x))).relu_()


def layers():
    if not frozen:
        yield from (nn.Conv2d(3, 64, 7, 2, 3), nn.MaxPool2d(3, 2, 1), nn.ReLU(inplace=True))
    for stage in range(frozen + 1, last + 1):
        blocks = sum(name.startswith(f"layer{stage}.") and name.endswith("conv1.weight") for name in names)
        yield from (Block(32 << stage, stage > 1 and block == 0) for block in range(blocks))
    yield from (nn.AdaptiveAvgPool2d(1), nn.Flatten(), nn.Linear(32 << last, 2))


def rate(layout):
    net = nn.Sequential(*layers()).to(memory_format=layout)
    optimiser = torch.optim.Adam(net.parameters(), 1e-4)
    channels, size = (32 << frozen, side >> frozen + 1) if frozen else (3, side)
    x, y = torch.rand(32, channels, size, size).to(memory_format=layout), torch.arange(32) % 2
    for step in range(3 + steps):
        if step == 3:
            began = time.perf_counter()
        optimiser.zero_grad(set_to_none=True)
        nn.functional.cross_entropy(net(x), y).backward()
        optimiser.step()
    return steps * 32 / (time.perf_counter() - began)


print(max(rate(torch.contiguous_format), rate(torch.channels_last)))
