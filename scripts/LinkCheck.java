import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Fails if the class files in some folders use a class, method or field of the JDK that the running
 * Java lacks. The build cannot use {@code --release 21}, which would do this. Nor would a second
 * compilation by JDK 21, which may pick other overloads than those that are shipped.
 */
public class LinkCheck {
  /** A class, or a member of it as its name and descriptor. */
  private record Use(String owner, String member) {}

  private record Type(List<String> parents, Set<String> members, List<Use> uses) {}

  private static final Map<String, Type> OURS = new HashMap<>();
  private static final Set<String> FAULTS = new TreeSet<>();

  public static void main(String[] folders) throws IOException {
    List<Map.Entry<String, Type>> types = new ArrayList<>();
    for (String folder : folders) {
      try (Stream<Path> files = Files.walk(Path.of(folder))) {
        for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
          types.add(Map.entry(file.toString(), read(file)));
        }
      }
    }
    for (Map.Entry<String, Type> type : types) {
      for (Use use : type.getValue().uses()) {
        if (!mayHave(use.owner(), use.member())) {
          FAULTS.add(type.getKey() + " uses " + use.owner() + " " + use.member());
        }
      }
    }
    FAULTS.forEach(System.out::println);
    System.out.println(FAULTS.size() + " faults in " + types.size() + " classes");
    System.exit(FAULTS.isEmpty() && !types.isEmpty() ? 0 : 1);
  }

  /** The classes of other libraries are not at hand, so they may have anything. */
  private static boolean mayHave(String owner, String member) {
    Type type = OURS.get(owner);
    if (type != null) {
      return member.isEmpty()
          || type.members().contains(member)
          || type.parents().stream().anyMatch(parent -> mayHave(parent, member));
    }
    try {
      Class<?> found =
          Class.forName(owner.replace('/', '.'), false, ClassLoader.getSystemClassLoader());
      return member.isEmpty()
          || has(found, member)
          || (found.isInterface() && has(Object.class, member));
    } catch (ClassNotFoundException e) {
      return !owner.startsWith("java/") && !owner.startsWith("jdk/");
    }
  }

  private static boolean has(Class<?> type, String member) {
    for (Field field : type.getDeclaredFields()) {
      if (member.equals(field.getName() + ":" + field.getType().descriptorString())) {
        return true;
      }
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (member.equals("<init>:" + descriptor(void.class, constructor.getParameterTypes()))) {
        return true;
      }
    }
    for (Method method : type.getDeclaredMethods()) {
      // The native methods of MethodHandle and VarHandle take any descriptor.
      boolean polymorphic = method.isVarArgs() && Modifier.isNative(method.getModifiers());
      String descriptor = descriptor(method.getReturnType(), method.getParameterTypes());
      if (member.startsWith(method.getName() + ":" + (polymorphic ? "" : descriptor))) {
        return true;
      }
    }
    return !member.startsWith("<init>")
        && Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
            .anyMatch(parent -> has(parent, member));
  }

  private static String descriptor(Class<?> result, Class<?>[] parameters) {
    return MethodType.methodType(result, parameters).descriptorString();
  }

  /** Reads a class file up to its methods, as in chapter 4 of the JVM specification. */
  private static Type read(Path file) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file)));
    in.skipNBytes(Integer.BYTES);
    int minorVersion = in.readUnsignedShort();
    int release = in.readUnsignedShort() - 44;
    if (minorVersion != 0 || release > Runtime.version().feature()) {
      FAULTS.add(file + " is a preview, or for a later Java");
    }
    int count = in.readUnsignedShort();
    int[] tags = new int[count], first = new int[count], second = new int[count];
    String[] texts = new String[count];
    for (int i = 1; i < count; i++) {
      tags[i] = in.readUnsignedByte();
      switch (tags[i]) {
        case 1 -> texts[i] = in.readUTF();
        case 7, 8, 16, 19, 20 -> first[i] = in.readUnsignedShort();
        case 15 -> in.skipNBytes(3);
        case 5, 6 -> { // A long or a double takes two places.
          in.skipNBytes(Long.BYTES);
          i++;
        }
        default -> {
          first[i] = in.readUnsignedShort();
          second[i] = in.readUnsignedShort();
        }
      }
    }
    Type type = new Type(new ArrayList<>(), new HashSet<>(), new ArrayList<>());
    for (int i = 1; i < count; i++) {
      if (tags[i] == 7) { // A class.
        type.uses().add(new Use(texts[first[i]], ""));
      } else if (tags[i] >= 9 && tags[i] <= 11) { // A field or a method.
        String member = texts[first[second[i]]] + ":" + texts[second[second[i]]];
        type.uses().add(new Use(texts[first[first[i]]], member));
      }
    }
    in.skipNBytes(Short.BYTES);
    OURS.put(texts[first[in.readUnsignedShort()]], type);
    type.parents().add(texts[first[in.readUnsignedShort()]]);
    for (int interfaces = in.readUnsignedShort(); interfaces > 0; interfaces--) {
      type.parents().add(texts[first[in.readUnsignedShort()]]);
    }
    for (int table = 0; table < 2; table++) { // Fields, then methods.
      for (int members = in.readUnsignedShort(); members > 0; members--) {
        in.skipNBytes(Short.BYTES);
        type.members().add(texts[in.readUnsignedShort()] + ":" + texts[in.readUnsignedShort()]);
        for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
          in.skipNBytes(Short.BYTES);
          in.skipNBytes(in.readInt());
        }
      }
    }
    return type;
  }
}
