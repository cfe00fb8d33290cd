package example;

import io.github.jlann.embed.Transform;
import io.github.jlann.linalg.Sketched;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.store.JlannVectorsFormat;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;

/** Uses each library, and leaves a Lucene index in JLANN's format under the given folder. */
public final class WriteIndex {
  static final int WANTED = 7;

  /** Enough rows to get cells and codes. */
  static float[][] rows() {
    Random random = new Random(1);
    float[][] rows = new float[4000][96];
    for (float[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        row[i] = (float) random.nextGaussian();
      }
    }
    return rows;
  }

  public static void main(String[] args) throws IOException {
    float[][] rows = rows();
    System.out.println("module: " + VectorIndex.class.getModule().getName());
    System.out.println("index: " + VectorIndex.builder().build(rows).search(rows[WANTED], 1));

    try (VectorStore store = VectorStore.open(Path.of(args[0], "store"))) {
      store.upsert("a", rows[WANTED]);
      System.out.println("store: " + store.search(rows[WANTED], 1));
    }

    float[] column = new float[rows.length];
    for (int row = 0; row < rows.length; row++) {
      column[row] = 3 * rows[row][0];
    }
    Transform sketch = Transform.builder(rows.length, 512).build();
    System.out.println("linalg: " + Math.round(Sketched.leastSquares(rows, column, sketch)[0]));

    IndexWriterConfig config = new IndexWriterConfig().setCodec(new JlannVectorsFormat().toCodec());
    try (Directory directory = FSDirectory.open(Path.of(args[0], "lucene"));
        IndexWriter writer = new IndexWriter(directory, config)) {
      for (float[] row : rows) {
        writer.addDocument(List.of(new KnnFloatVectorField("vector", row)));
      }
    }
  }
}
