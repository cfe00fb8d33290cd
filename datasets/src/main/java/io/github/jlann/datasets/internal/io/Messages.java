package io.github.jlann.datasets.internal.io;

import io.jhdf.exceptions.UnsupportedHdfException;
import java.io.EOFException;
import java.io.UncheckedIOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Keeps what a file says short and harmless inside a message. */
public final class Messages {
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");
  private static final int MAX_QUOTE = 60;
  private static final int MAX_ITEMS = 20;

  private Messages() {}

  public static String oneLine(String text) {
    return CONTROLS.matcher(text).replaceAll(" ");
  }

  public static String quote(String text) {
    return "'" + (text.length() > MAX_QUOTE ? text.substring(0, MAX_QUOTE) + "..." : text) + "'";
  }

  /** Says why a value is no coordinate. */
  public static String noFloat(double value) {
    return value
        + (Double.isFinite(value) ? ", too large for a 32-bit float" : ", not a finite number");
  }

  public static String list(Collection<String> items) {
    String first = items.stream().limit(MAX_ITEMS).collect(Collectors.joining(", "));
    return items.size() > MAX_ITEMS
        ? first + " and " + (items.size() - MAX_ITEMS) + " more"
        : first;
  }

  public static String quoted(Collection<String> items) {
    return list(items.stream().map(Messages::quote).toList());
  }

  /** Words a failure of the JDK or of a format library for a user. */
  public static String cause(Throwable failure) {
    for (Throwable inner = failure; inner != null; inner = inner.getCause()) {
      // jHDF wraps this in a failure that names only an address.
      if (inner instanceof UnsupportedHdfException) {
        return inner.getMessage() + "; save the file with h5py's default libver, or as .npy";
      }
    }
    return switch (failure) {
      case NoSuchFileException unused -> "no such file or folder";
      case AccessDeniedException unused -> "permission denied";
      case EOFException unused -> "truncated: the data ends early";
      case UnknownHostException e -> "unknown host " + e.getMessage();
      case UncheckedIOException e when e.getCause() != null -> cause(e.getCause());
      case FileSystemException e when e.getReason() != null -> e.getReason();
      default ->
          Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
    };
  }
}
