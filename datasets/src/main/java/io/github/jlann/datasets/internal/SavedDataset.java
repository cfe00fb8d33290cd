package io.github.jlann.datasets.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Messages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the shards in a folder that Hugging Face's {@code save_to_disk} wrote. Its own lists count,
 * since later work leaves caches in the same format beside the data, and splits have any names.
 */
final class SavedDataset {
  private static final JsonFactory JSON = new JsonFactory();

  private SavedDataset() {}

  /** Returns the shards of the split that was asked for, or none if this is no such folder. */
  static List<Path> shards(Path folder, @Nullable String asked) throws IOException {
    List<String> splits = strings(folder.resolve("dataset_dict.json"), "splits");
    Path split = splits.isEmpty() ? folder : child(folder, choose(folder, splits, asked));
    List<Path> shards = new ArrayList<>();
    for (String name : strings(split.resolve("state.json"), "_data_files")) {
      shards.add(child(split, name));
    }
    if (shards.isEmpty() && !splits.isEmpty()) {
      throw new BadInputException(split + ": state.json is missing or lists no files");
    }
    return shards;
  }

  private static String choose(Path folder, List<String> splits, @Nullable String asked)
      throws BadInputException {
    if (asked == null ? splits.size() == 1 : splits.contains(asked)) {
      return asked == null ? splits.getFirst() : asked;
    }
    throw new BadInputException(
        folder
            + (asked == null
                ? ": the data set has several splits"
                : ": no split " + Messages.quote(asked))
            + "; name one with --dataset: "
            + Messages.quoted(splits));
  }

  private static Path child(Path folder, String name) throws BadInputException {
    if (name.matches("(?s)\\.{0,2}|.*[/\\\\\\x00].*") || !Files.exists(folder.resolve(name))) {
      throw new BadInputException(
          folder
              + ": the data set lists "
              + Messages.quote(name)
              + ", which is not in this folder");
    }
    return folder.resolve(name);
  }

  /** Returns the strings anywhere below a top-level field, or none if there is no such file. */
  private static List<String> strings(Path file, String field) {
    List<String> strings = new ArrayList<>();
    if (!Files.isRegularFile(file)) {
      return strings;
    }
    try (JsonParser json = JSON.createParser(Files.newInputStream(file))) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.VALUE_STRING
            && json.getParsingContext().pathAsPointer().matchesProperty(field)) {
          strings.add(json.getText());
        }
      }
      return strings;
    } catch (IOException ignored) {
      return List.of(); // another tool's file of the same name
    }
  }
}
