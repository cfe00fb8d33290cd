package example;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.lucene.codecs.perfield.PerFieldKnnVectorsFormat;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;

/** Searches the index of {@link WriteIndex} by Lucene's API alone, which must find the format. */
public final class ReadIndex {
  public static void main(String[] args) throws IOException {
    try (Directory directory = FSDirectory.open(Path.of(args[0], "lucene"));
        DirectoryReader reader = DirectoryReader.open(directory)) {
      FieldInfo field = FieldInfos.getMergedFieldInfos(reader).fieldInfo("vector");
      System.out.println(
          "format: " + field.getAttribute(PerFieldKnnVectorsFormat.PER_FIELD_FORMAT_KEY));
      Query query = new KnnFloatVectorQuery("vector", WriteIndex.rows()[WriteIndex.WANTED], 1);
      System.out.println(
          "document: " + new IndexSearcher(reader).search(query, 1).scoreDocs[0].doc);
    }
  }
}
