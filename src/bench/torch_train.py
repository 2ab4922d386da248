"""Prints the images a second at which PyTorch trains the last stage, in its faster memory layout.

The layers are topofm's: convolutions with a bias and no batch norm, batches of 32, Adam.
"""
import json
import struct
import sys
import time

import torch
from torch import nn

with open(sys.argv[1], "rb") as weights:
    names = json.loads(weights.read(struct.unpack("<Q", weights.read(8))[0]))
blocks = sum(name.startswith("layer4.") and name.endswith("conv1.weight") for name in names)
torch.set_num_threads(int(sys.argv[2]))


class Block(nn.Module):
    def __init__(self, first):
        super().__init__()
        self.conv1 = nn.Conv2d(256 if first else 512, 512, 3, 2 if first else 1, 1)
        self.conv2 = nn.Conv2d(512, 512, 3, 1, 1)
        self.shortcut = nn.Conv2d(256, 512, 1, 2) if first else nn.Identity()

    def forward(self, x):
        return torch.relu(self.conv2(torch.relu(self.conv1(x))) + self.shortcut(x))


def rate(layout):
    net = nn.Sequential(*(Block(b == 0) for b in range(blocks)), nn.AdaptiveAvgPool2d(1), nn.Flatten(), nn.Linear(512, 2))
    net = net.to(memory_format=layout)
    optimiser = torch.optim.Adam(net.parameters(), 1e-4)
    x, y = torch.rand(32, 256, 14, 14).to(memory_format=layout), torch.arange(32) % 2
    for step in range(15):
        if step == 3:
            began = time.perf_counter()
        optimiser.zero_grad()
        nn.functional.cross_entropy(net(x), y).backward()
        optimiser.step()
    return 12 * 32 / (time.perf_counter() - began)


print(max(rate(torch.contiguous_format), rate(torch.channels_last)))
