package io.github.jlann.kernels.internal.code;

import java.lang.foreign.MemorySegment;

/**
 * Gets a kernel compiled sooner. Until C2 has compiled it, a kernel runs on the Vector API's Java
 * fallbacks. Those become hot before it does, and then keep the compiler busy while it waits. So
 * each of the kernel's first calls comes with many empty ones, which cost next to nothing but count
 * towards its thresholds.
 *
 * <p>The JDK's type profiles then hold little of this kernel, and may hold much of other vector
 * code. A kernel that relies on them would box its vectors for good. So it must cast each vector to
 * its exact class before calling a method on it, and pass its memory through {@link
 * #withKnownClass}. That is worth the clutter only for the byte shuffle, whose fallback is by far
 * the slowest.
 */
final class Warmup {
  /** Enough to span the wait for both compilers. */
  private static final int BOOSTED_CALLS = 200;

  /** C2 takes a method after 5,000 calls, so it has seen a few real ones by then. */
  private static final int EMPTY_CALLS = 1000;

  /** The class of allocated memory, which that of mapped files extends. */
  private static final Class<? extends MemorySegment> OFF_HEAP = MemorySegment.NULL.getClass();

  private final Runnable emptyCall;

  /** Threads may race on this; a lost update costs a few more empty calls. */
  private int remaining = BOOSTED_CALLS;

  /** The empty call must return before any vector operation. */
  Warmup(Runnable emptyCall) {
    this.emptyCall = emptyCall;
  }

  /** To be called before each real call of the kernel. */
  void step() {
    if (remaining > 0) {
      boost();
    }
  }

  private void boost() {
    remaining--;
    for (int i = 0; i < EMPTY_CALLS; i++) {
      emptyCall.run();
    }
  }

  /**
   * The same memory. As long as none is on the heap, C2 learns its class from the cast. Empty calls
   * must pass through here too, because C2 does not inline a call that seems rare.
   */
  static MemorySegment withKnownClass(MemorySegment memory) {
    return OFF_HEAP.isInstance(memory) ? OFF_HEAP.cast(memory) : memory;
  }
}
