"""Prints the images a second at which PyTorch embeds a ready tensor in bfloat16.

The layers are topofm's, with batch norm folded, in batches of 8 with the channels last.
"""

import json
import struct
import sys
import time

import torch
from torch import nn

with open(sys.argv[1], "rb") as weights:
    names = json.loads(weights.read(struct.unpack("<Q", weights.read(8))[0]))
torch.set_num_threads(int(sys.argv[2]))
batches = int(sys.argv[3])


class Block(nn.Module):
    def __init__(self, width, halves):
        super().__init__()
        given, stride = (width // 2, 2) if halves else (width, 1)
        self.conv1 = nn.Conv2d(given, width, 3, stride, 1)
        self.conv2 = nn.Conv2d(width, width, 3, 1, 1)
        self.shortcut = nn.Conv2d(given, width, 1, 2) if halves else nn.Identity()

    def forward(self, x):
        return self.conv2(self.conv1(x).relu_()).add_(self.shortcut(x)).relu_()


layers = [nn.Conv2d(3, 64, 7, 2, 3), nn.MaxPool2d(3, 2, 1), nn.ReLU(inplace=True)]
for stage in range(1, 5):
    blocks = sum(name.startswith(f"layer{stage}.") and name.endswith("conv1.weight") for name in names)
    layers += [Block(32 << stage, stage > 1 and b == 0) for b in range(blocks)]
net = (
    nn.Sequential(*layers, nn.AdaptiveAvgPool2d(1))
    .eval()
    .to(torch.bfloat16)
    .to(memory_format=torch.channels_last)
)
x = torch.rand(8, 3, 224, 224).to(torch.bfloat16).to(memory_format=torch.channels_last)
with torch.inference_mode():
    net(x)
    began = time.perf_counter()
    for _ in range(batches):
        net(x)
print(8 * batches / (time.perf_counter() - began))
