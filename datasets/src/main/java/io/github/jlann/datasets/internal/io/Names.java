package io.github.jlann.datasets.internal.io;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What people call their vectors and ids, in any letter case and with any word separator. */
public final class Names {
  private static final Pattern VECTOR =
      Pattern.compile(".*(embed|vector).*|(.*_)?(emb|embs|vec|vecs|values|features|feats)");
  private static final Pattern SURELY_VECTOR =
      Pattern.compile("(.*_)?(embedding|vector|emb|vec)s?");
  private static final Pattern TAGS =
      Pattern.compile("(.*_)?(tags|roles|groups|categories|labels|permissions|acl|ids)");
  private static final Pattern PROSE =
      Pattern.compile(
          "text|content|body|documents?|sentence|chunk|description|input|page_content|model|object");
  private static final Pattern ROW_NUMBER =
      Pattern.compile(
          "|unnamed_\\d+|index|idx|row|rows|row_?(num|number|no|nr|names?|index)|level_0|index_level_0|no|nr");
  private static final Pattern CAMEL_HUMP = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern SEPARATORS = Pattern.compile("[^\\p{L}\\p{N}]+");
  private static final Pattern EDGES = Pattern.compile("^_|_$");
  private static final Set<String> IDS = Set.of("id", "ids", "custom_id", "uuid", "guid", "pk");
  private static final Set<String> LABELS =
      Set.of(
          "key",
          "keys",
          "word",
          "words",
          "token",
          "tokens",
          "vocab",
          "label",
          "labels",
          "name",
          "names",
          "filename",
          "filenames");

  private Names() {}

  /** Returns the name in snake case. */
  public static String normalize(String name) {
    String words = CAMEL_HUMP.matcher(name).replaceAll("_").toLowerCase(Locale.ROOT);
    return EDGES.matcher(SEPARATORS.matcher(words).replaceAll("_")).replaceAll("");
  }

  /** Returns the last part of a path into nested records or groups, in snake case. */
  public static String leaf(String path) {
    int cut = Math.max(path.lastIndexOf('.'), path.lastIndexOf('/'));
    return normalize(cut == path.length() - 1 ? path : path.substring(cut + 1));
  }

  public static boolean isVector(String path) {
    return VECTOR.matcher(leaf(path)).matches();
  }

  /** Leaves out names such as {@code embedding_model} and {@code features}. */
  public static boolean isSurelyVector(String path) {
    return SURELY_VECTOR.matcher(leaf(path)).matches();
  }

  /** Tells whether a list under this name labels its row, even if it holds numbers. */
  public static boolean isTags(String path) {
    return TAGS.matcher(leaf(path)).matches();
  }

  /** Tells whether the name is of the text that was embedded, or of an API's boilerplate. */
  public static boolean isProse(String path) {
    return PROSE.matcher(leaf(path)).matches();
  }

  public static boolean isId(String path) {
    return IDS.contains(leaf(path));
  }

  /** Tells whether the name is of something that serves as an id if its values are distinct. */
  public static boolean isLabel(String path) {
    String leaf = leaf(path);
    return LABELS.contains(leaf) || leaf.endsWith("_id") || leaf.endsWith("_ids");
  }

  /** Tells whether pandas, R or a spreadsheet would give this name to a column of row numbers. */
  public static boolean isRowNumber(String name) {
    return name.equals("...1") || ROW_NUMBER.matcher(normalize(name)).matches();
  }
}
