package io.github.jlann.eval.internal.demo;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads the strings of a class file, as section 4.4 of the JVM Specification lays them out. */
final class ConstantPool {
  private static final int MAGIC_AND_VERSION_BYTES = 8;

  private ConstantPool() {}

  static List<String> strings(byte[] classFile) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(classFile));
    in.skipNBytes(MAGIC_AND_VERSION_BYTES);
    List<String> strings = new ArrayList<>();
    for (int slot = 1, slots = in.readUnsignedShort(); slot < slots; slot++) {
      int tag = in.readUnsignedByte();
      switch (tag) {
        case 1 -> strings.add(in.readUTF());
        case 7, 8, 16, 19, 20 -> in.skipNBytes(2); // One index into the pool.
        case 15 -> in.skipNBytes(3); // A method handle.
        case 3, 4, 9, 10, 11, 12, 17, 18 -> in.skipNBytes(4); // An int, a float or two indexes.
        case 5, 6 -> {
          in.skipNBytes(8); // A long or a double, which takes two slots.
          slot++;
        }
        default -> throw new IOException("a class file has the unknown constant tag " + tag);
      }
    }
    return strings;
  }
}
