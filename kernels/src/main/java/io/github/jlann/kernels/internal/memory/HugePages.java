package io.github.jlann.kernels.internal.memory;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Memory on Linux's transparent huge pages. A search jumps between cells and rows, and on small
 * pages nearly every jump also misses the TLB. An arena cannot ask for them, because it touches the
 * memory before any advice can be given.
 */
@SuppressWarnings("restricted") // Reached only when the user has enabled native access.
final class HugePages {
  static final long PAGE = 2L << 20;

  private static final int READ_WRITE = 0x3;
  private static final int PRIVATE_ANONYMOUS = 0x22;
  private static final int MADV_HUGEPAGE = 14;
  private static final long MAP_FAILED = -1;

  private HugePages() {}

  /** The flags above hold for these systems. Without native access the JVM would print warnings. */
  static boolean isAvailable() {
    return HugePages.class.getModule().isNativeAccessEnabled()
        && System.getProperty("os.name", "").equals("Linux")
        && Set.of("amd64", "aarch64").contains(System.getProperty("os.arch", ""));
  }

  /** Maps zeroed memory for as long as the arena lives, or returns null if the system refuses. */
  static @Nullable MemorySegment map(long bytes, Arena arena) {
    long length = bytes + 2 * PAGE;
    long start = Libc.mmap(length);
    if (start == MAP_FAILED) {
      return null;
    }
    Libc.adviseHugePages(start, length);
    return MemorySegment.ofAddress((start + PAGE - 1) & -PAGE)
        .reinterpret(bytes, arena, unused -> Libc.munmap(start, length));
  }

  /** Linked on first use. */
  private static final class Libc {
    private static final MethodHandle MMAP =
        link("mmap", JAVA_LONG, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_LONG);
    private static final MethodHandle MADVISE = link("madvise", JAVA_LONG, JAVA_LONG, JAVA_INT);
    private static final MethodHandle MUNMAP = link("munmap", JAVA_LONG, JAVA_LONG);

    static long mmap(long length) {
      return call(MMAP, 0L, length, READ_WRITE, PRIVATE_ANONYMOUS, -1, 0L);
    }

    /** Only advice: where the kernel declines it, the memory is merely slower. */
    static void adviseHugePages(long start, long length) {
      call(MADVISE, start, length, MADV_HUGEPAGE);
    }

    static void munmap(long start, long length) {
      call(MUNMAP, start, length);
    }

    private static MethodHandle link(String name, MemoryLayout... arguments) {
      Linker linker = Linker.nativeLinker();
      return linker.downcallHandle(
          linker.defaultLookup().find(name).orElseThrow(),
          FunctionDescriptor.of(JAVA_LONG, arguments));
    }

    private static long call(MethodHandle function, Object... arguments) {
      try {
        return (long) function.invokeWithArguments(arguments);
      } catch (RuntimeException | Error e) {
        throw e;
      } catch (Throwable e) {
        throw new AssertionError("a C function threw a checked exception", e);
      }
    }
  }
}
