package org.topofm.input.recording.format;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.topofm.core.BadInputException;
import org.topofm.core.io.Binary;
import org.topofm.core.io.NumberType;
import org.topofm.core.io.TextFiles;

/**
 * The index of a FIF file, which is a run of tags: a kind, a type, a size, a link and the data, all
 * big-endian. Tags of two kinds open and close nested blocks.
 */
record FifTags(Path file, List<Tag> tags) {
  static final int SHORT = 2;
  static final int INT = 3;
  static final int FLOAT = 4;
  static final int DOUBLE = 5;
  static final int PACKED_SHORT = 16;
  private static final int BLOCK_START = 104;
  private static final int BLOCK_END = 105;
  private static final int LARGEST_FIELD = 1 << 24;

  /** One tag, in the innermost {@code block}, with its data at byte {@code at}. */
  record Tag(int block, int kind, int type, long at, int size) {}

  static FifTags read(Path file) throws IOException {
    List<Tag> tags = new ArrayList<>();
    Deque<Integer> blocks = new ArrayDeque<>();
    try (FileChannel channel = FileChannel.open(file)) {
      ByteBuffer head = ByteBuffer.allocate(16);
      // An edit in place appends a tag, and links from it back into the file.
      Set<Long> visited = new HashSet<>();
      for (long at = 0; at >= 0 && at < channel.size(); ) {
        Binary.read(channel, at, 16, head);
        Tag tag =
            new Tag(
                blocks.isEmpty() ? 0 : blocks.getLast(),
                head.getInt(0),
                head.getInt(4),
                at + 16,
                head.getInt(8));
        int next = head.getInt(12);
        if (tag.size < 0 || tag.at + tag.size > channel.size() || !visited.add(at)) {
          throw new EOFException();
        }
        if (tag.kind == BLOCK_START) {
          blocks.add(Binary.read(channel, tag.at, 4, head).getInt());
        } else if (tag.kind == BLOCK_END) {
          blocks.pollLast();
        } else {
          tags.add(tag);
        }
        at = next == 0 ? tag.at + tag.size : next;
      }
    }
    if (!blocks.isEmpty()) {
      throw new EOFException();
    }
    return new FifTags(file, tags);
  }

  List<Tag> all(int block, int kind) {
    return tags.stream().filter(tag -> tag.block == block && tag.kind == kind).toList();
  }

  ByteBuffer bytes(Tag tag) throws IOException {
    if (tag.size > LARGEST_FIELD) {
      throw new IOException("a field is too large");
    }
    try (FileChannel channel = FileChannel.open(file)) {
      return Binary.read(channel, tag.at, tag.size, ByteBuffer.allocate(tag.size));
    }
  }

  /** The texts of every such tag. */
  List<String> texts(int block, int kind) throws IOException {
    List<String> texts = new ArrayList<>();
    for (Tag tag : all(block, kind)) {
      byte[] bytes = bytes(tag).array();
      texts.add(new String(bytes, TextFiles.charset(bytes)));
    }
    return texts;
  }

  /** The numbers of every such tag, one after another. */
  double[] numbers(int block, int kind) throws IOException {
    DoubleStream.Builder numbers = DoubleStream.builder();
    for (Tag tag : all(block, kind)) {
      ByteBuffer bytes = bytes(tag);
      NumberType type = numberType(tag);
      for (int at = 0; at + type.bytes() <= tag.size; at += type.bytes()) {
        numbers.add(type.get(bytes, at));
      }
    }
    return numbers.build().toArray();
  }

  /** How a tag stores its numbers. The upper half of its type says whether it is a matrix. */
  NumberType numberType(Tag tag) {
    return switch (tag.type & 0xFFFF) {
      case SHORT, PACKED_SHORT -> NumberType.I2;
      case INT -> NumberType.I4;
      case FLOAT -> NumberType.F4;
      case DOUBLE -> NumberType.F8;
      default ->
          throw new BadInputException(
              file,
              "it holds complex numbers, or is damaged",
              "save real-valued data again from MNE-Python");
    };
  }
}
