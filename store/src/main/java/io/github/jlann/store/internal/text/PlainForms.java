package io.github.jlann.store.internal.text;

import java.text.Normalizer;

/**
 * Gives one form to characters that a reader takes for the same. It comes before the tokenizer,
 * since it also moves the boundaries between words.
 */
final class PlainForms {
  private PlainForms() {}

  static String of(String text) {
    if (isAscii(text)) {
      return text;
    }
    StringBuilder visible = new StringBuilder(text.length());
    text.codePoints().forEach(c -> appendVisible(c, visible));
    // NFKC joins accents to their letters, splits ligatures, and narrows full-width letters.
    String normal = Normalizer.normalize(visible, Normalizer.Form.NFKC);
    StringBuilder plain = new StringBuilder(normal.length());
    for (int i = 0; i < normal.length(); i++) {
      char c = normal.charAt(i);
      // Korean joins its particles to foreign words and to numbers.
      if (i > 0 && isHangul(c) != isHangul(normal.charAt(i - 1))) {
        plain.append(' ');
      }
      if (!isLooseAccent(c)) {
        plain.append(c == 'ё' ? 'е' : c == 'Ё' ? 'Е' : c);
      }
    }
    return plain.toString();
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }

  private static void appendVisible(int c, StringBuilder out) {
    switch (c) {
      case '‘', '’', 'ʼ', '´' -> out.append('\'');
      // NFKC would make these signs and the marks of footnotes a part of the word before them.
      case '™', '℠', '¹', '²', '³', '⁰', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹' -> out.append(' ');
      case 0x200B -> out.append(' '); // The space without width.
      default -> {
        if (Character.getType(c) != Character.FORMAT) { // Such as the soft hyphen.
          out.appendCodePoint(c);
        }
      }
    }
  }

  private static boolean isHangul(char c) {
    return c >= '가' && c <= '힣';
  }

  /** An accent that has no letter of its own in Unicode, or a vowel point of Hebrew. */
  private static boolean isLooseAccent(char c) {
    return c >= 0x300 && c <= 0x5C7 && Character.getType(c) == Character.NON_SPACING_MARK;
  }
}
