package org.topofm.network.weights;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads a Python pickle as plain data. A name or a call in it becomes a record; nothing is looked
 * up or run.
 */
final class Pickle {
  /** A class or function that the pickle names. */
  record Global(String name) {}

  /** A call that the pickle asks for, and the items that it then sets on the result. */
  record Call(Object callee, List<?> arguments, Map<String, Object> items) {}

  /** A reference to data outside the pickle. */
  record Reference(List<?> id) {}

  private static final Object NONE = new Object();
  private static final int MOST_OPERATIONS = 1_000_000;

  private final ByteBuffer in;
  private final List<Object> stack = new ArrayList<>();
  private final Deque<Integer> marks = new ArrayDeque<>();
  private final Map<Integer, Object> memo = new HashMap<>();

  private Pickle(ByteBuffer in) {
    this.in = in.order(LITTLE_ENDIAN);
  }

  /**
   * Reads one pickle from the buffer's position. Sequences become lists, and dictionaries calls
   * with items.
   */
  static Object read(ByteBuffer in) {
    Pickle pickle = new Pickle(in);
    for (int count = 0; count < MOST_OPERATIONS; count++) {
      int code = in.get() & 255;
      if (code == '.') {
        return pickle.pop();
      }
      pickle.execute(code);
    }
    throw new IllegalArgumentException("its pickle is too long for a weight file");
  }

  private void execute(int code) {
    switch (code) {
      case 0x80 -> in.get();
      case 0x95 -> in.getLong();
      case '(' -> marks.push(stack.size());
      case 'q' -> memo.put(in.get() & 255, top());
      case 'r' -> memo.put(in.getInt(), top());
      case 0x94 -> memo.put(memo.size(), top());
      case 'b' -> pop();
      case 's' -> setItems(take(2));
      case 'u' -> setItems(marked());
      case 'a' -> append(take(1));
      case 'e' -> append(marked());
      default -> stack.add(value(code));
    }
  }

  private Object value(int code) {
    return switch (code) {
      case 'N' -> NONE;
      case 0x88, 0x89 -> code == 0x88;
      case 'K' -> (long) (in.get() & 255);
      case 'M' -> (long) in.getChar();
      case 'J' -> (long) in.getInt();
      case 0x8a -> littleEndian(bytes(in.get() & 255));
      case 'G' -> Double.longBitsToDouble(Long.reverseBytes(in.getLong()));
      case 'X', 'T', 'B' -> new String(bytes(in.getInt()), UTF_8);
      case 'U', 'C', 0x8c -> new String(bytes(in.get() & 255), UTF_8);
      case 'h' -> requireNonNull(memo.get(in.get() & 255));
      case 'j' -> requireNonNull(memo.get(in.getInt()));
      case 'c' -> new Global(line() + "." + line());
      case 0x93 ->
          new Global(take(2).stream().map(String.class::cast).collect(Collectors.joining(".")));
      case ')', ']', 0x8f -> new ArrayList<>();
      case '}' -> new Call(NONE, List.of(), new LinkedHashMap<>());
      case 't' -> marked();
      case 0x85, 0x86, 0x87 -> take(code - 0x84);
      case 'Q' -> new Reference((List<?>) pop());
      case 'R', 0x81 -> {
        List<Object> parts = take(2);
        yield new Call(parts.get(0), (List<?>) parts.get(1), new LinkedHashMap<>());
      }
      default -> throw new IllegalArgumentException("its pickle is damaged or is not a state_dict");
    };
  }

  private void setItems(List<Object> pairs) {
    for (int i = 0; i < pairs.size(); i += 2) {
      if (pairs.get(i) instanceof String key) {
        ((Call) top()).items().put(key, pairs.get(i + 1));
      }
    }
  }

  private void append(List<Object> items) {
    stack.add(Stream.concat(((List<?>) pop()).stream(), items.stream()).limit(10_000).toList());
  }

  private List<Object> marked() {
    return take(stack.size() - marks.pop());
  }

  private List<Object> take(int count) {
    List<Object> tail = stack.subList(stack.size() - count, stack.size());
    List<Object> items = new ArrayList<>(tail);
    tail.clear();
    return items;
  }

  private Object top() {
    return stack.get(stack.size() - 1);
  }

  private Object pop() {
    return stack.remove(stack.size() - 1);
  }

  private byte[] bytes(int count) {
    byte[] bytes = new byte[Objects.checkIndex(count, in.remaining() + 1)];
    in.get(bytes);
    return bytes;
  }

  private String line() {
    StringBuilder text = new StringBuilder();
    for (byte next = in.get(); next != '\n'; next = in.get()) {
      text.append((char) next);
    }
    return text.toString();
  }

  private static long littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(Arrays.copyOf(bytes, 8)).order(LITTLE_ENDIAN).getLong();
  }
}
