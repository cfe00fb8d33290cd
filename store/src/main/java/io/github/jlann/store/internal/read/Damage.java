package io.github.jlann.store.internal.read;

import io.github.jlann.store.internal.folder.StoreFolder;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.util.IOFunction;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Explains a read that has run into damage. Reads verify no checksums, so a damaged file shows as
 * any odd exception. After one of those, the checksums say whether damage is the cause.
 */
public final class Damage {
  private Damage() {}

  /** Carries what a user's callback has thrown past {@link #explaining}. */
  private static final class CallbackFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    CallbackFailure(Throwable thrown) {
      super(null, thrown, false, false);
    }
  }

  /** Runs a user's code within a read. Its failures say nothing about the store's files. */
  public static void callBack(Runnable usersCode) {
    try {
      usersCode.run();
    } catch (RuntimeException | Error e) {
      throw new CallbackFailure(e);
    }
  }

  /** Runs a read. A failure that is not from damage is thrown as it is. */
  public static <T> T explaining(StoreFolder folder, View view, IOFunction<View, T> read)
      throws IOException {
    try {
      try {
        return read.apply(view);
      } catch (UncheckedIOException e) {
        throw e.getCause();
      }
    } catch (CallbackFailure e) {
      Throwable thrown = Objects.requireNonNull(e.getCause());
      throw IOUtils.rethrowAlways(
          thrown instanceof UncheckedIOException io ? io.getCause() : thrown);
    } catch (CorruptIndexException e) {
      throw folder.damaged(e);
    } catch (Throwable t) {
      Throwable damage = isOdd(t) ? damageIn(view) : null;
      if (damage == null) {
        throw t;
      }
      IOException explained = folder.damaged(damage);
      explained.addSuppressed(t);
      throw explained;
    }
  }

  /** Verifying reads every file, which the refusal of a bad argument must not cost. */
  private static boolean isOdd(Throwable failure) {
    return failure instanceof IndexOutOfBoundsException
        || failure instanceof NegativeArraySizeException
        || failure instanceof ArithmeticException
        || failure instanceof EOFException
        || failure instanceof Error
        || !isThrownOutsideLucene(failure);
  }

  /** False too where the JVM has left out the trace, as it does for frequent failures. */
  private static boolean isThrownOutsideLucene(Throwable failure) {
    return Arrays.stream(failure.getStackTrace())
        .map(StackTraceElement::getClassName)
        .filter(name -> !name.startsWith("java.") && !name.startsWith("jdk."))
        .limit(1)
        .anyMatch(name -> !name.startsWith("org.apache.lucene."));
  }

  private static @Nullable Throwable damageIn(View view) {
    try {
      view.verify();
      return null;
    } catch (CorruptIndexException | InternalError e) {
      return e; // The JVM throws the second for a mapped file that is no longer there.
    } catch (IOException | RuntimeException unrelated) {
      return null;
    }
  }
}
