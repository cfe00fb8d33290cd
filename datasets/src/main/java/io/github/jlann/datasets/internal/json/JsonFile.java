package io.github.jlann.datasets.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Text;
import io.github.jlann.datasets.internal.table.JsonRecord;
import io.github.jlann.datasets.internal.table.Table;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Files;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Opens JSON: a sequence of rows, or one document that holds them somewhere. */
public final class JsonFile {
  private static final Pattern RECORDS =
      Pattern.compile(
          "\\s*+(?:\\{\\s*+(?:\\}|(['\"])[^\\n]*?\\1\\s*+:)|\\[\\s*+(?:[\\[\\]\"]|\\{\\s*+['\"}]))");
  private static final Pattern NUMBERS = Pattern.compile("\\s*+\\[\\s*+[-+.\\w]++\\s*+[,\\]]");

  private static final Pattern COMMENT =
      Pattern.compile("\\s*+(?:(?:#|//|```)[^\\r\\n]*+|/\\*(?s:.*?)\\*/)");
  private static final Pattern LINE_BREAK = Pattern.compile("\\R");
  private static final int MAX_TITLE_LINES = 100;

  private JsonFile() {}

  public static boolean matches(Input input) {
    String head = afterComments(Text.head(input));
    if (RECORDS.matcher(head).lookingAt()
        || (head.isBlank() && input.extension().contains("json"))) {
      return true;
    }
    // A delimited file may have its vector in the first column and more cells after it.
    String after = head.substring(head.indexOf(']') + 1).stripLeading();
    return NUMBERS.matcher(head).lookingAt()
        && (head.indexOf(']') < 0
            || after.isEmpty()
            || after.startsWith("[")
            || input.extension().contains("json"));
  }

  private static String afterComments(String head) {
    Matcher comment = COMMENT.matcher(head);
    while (comment.lookingAt()) {
      comment.region(comment.end(), head.length());
    }
    return head.substring(comment.regionStart());
  }

  /** Refuses JSON records below other text, which would pass for a table with odd cells. */
  public static void checkNotBelowText(Input input) throws IOException {
    String head = Text.head(input);
    Matcher lineBreak = LINE_BREAK.matcher(head);
    for (int line = 2; line <= MAX_TITLE_LINES && lineBreak.find(); line++) {
      int at = lineBreak.end();
      if (at < head.length()
          && head.charAt(at) != '\n'
          && head.charAt(at) != '\r'
          && RECORDS.matcher(head).region(at, head.length()).lookingAt()) {
        boolean insideCell = head.chars().limit(at).filter(c -> c == '"').count() % 2 == 1;
        if (!insideCell && fillsItsLines(head.substring(at))) {
          throw input.bad(
              "line "
                  + line
                  + ": JSON starts here, below text that is not JSON; remove that text or start its lines with #");
        }
        return;
      }
    }
  }

  /** Tells a JSON value on lines of its own from one in the first cell of a table. */
  private static boolean fillsItsLines(String text) throws IOException {
    try (JsonParser json = JsonRecord.PARSERS.createParser(text)) {
      json.nextToken();
      int end = (int) json.skipChildren().currentLocation().getCharOffset();
      return text.substring(end).lines().findFirst().orElse("").matches("[\\s,]*");
    } catch (JsonProcessingException e) {
      // Running out of text means that the value is longer than the head.
      return e.getLocation() != null && e.getLocation().getCharOffset() >= text.length() - 1;
    }
  }

  public static Table open(Input input) throws IOException {
    try {
      // The rows of a document are found by their vectors.
      if (input.hints().wantsMetadataOnly() || isSequence(Text.head(input))) {
        return new JsonSequence(input, parser(Text.reader(input, input.stream())));
      }
      JsonParser survey = parser(input);
      if (survey.nextToken() == null) {
        throw input.bad("the file is empty");
      }
      Outline root = Outline.of(survey);
      Table document = survey.nextToken() == null ? JsonDocument.open(input, root) : null;
      return document != null ? document : new JsonSequence(input, parser(input));
    } catch (JsonProcessingException e) {
      throw malformed(input, e);
    }
  }

  /** Tells whether the first bytes prove that no survey of the whole file is needed. */
  private static boolean isSequence(String head) throws IOException {
    try (JsonParser json = parser(new StringReader(head))) {
      return json.nextToken() == JsonToken.START_ARRAY || json.skipChildren().nextToken() != null;
    } catch (JsonProcessingException ignored) {
      return false;
    }
  }

  /** Starts another pass over the file. */
  static JsonParser parser(Input input) throws IOException {
    return parser(Text.reader(input, input.own(Files.newInputStream(input.file()))));
  }

  private static JsonParser parser(Reader text) throws IOException {
    return JsonRecord.PARSERS.createParser(new Unfenced(text));
  }

  static BadInputException malformed(Input input, JsonProcessingException failure) {
    var where = failure.getLocation();
    // What follows in Jackson's messages is advice on its own settings.
    String cause =
        failure
            .getOriginalMessage()
            .replaceFirst("(?s)(, from `| \\(start marker| \\(for \\w+ starting|: enable `).*", "");
    return input.bad(
        (where == null
                ? ""
                : "line " + where.getLineNr() + ", column " + where.getColumnNr() + ": ")
            + "bad JSON: "
            + cause,
        failure);
  }
}
