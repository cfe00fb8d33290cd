package io.github.jlann.embed.internal.stage;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.product.Matrix;

/**
 * A map that is no faster on a block of rows than on one. It therefore passes each row to the next
 * map at once, while the row is still in the cache. It gives the same bits on every processor.
 */
public interface Stage extends LinearMap {
  int outputs();

  /** Makes one thread's scratch space. */
  Runner newRunner();

  /** One thread's use of a stage. Allocates nothing. */
  @FunctionalInterface
  interface Runner {
    /** Maps the start of {@code x} to the start of an array that is valid until the next call. */
    float[] apply(float[] x);
  }

  /** This stage, and after it another map. */
  default LinearMap then(LinearMap next) {
    return new LinearMap() {
      @Override
      public int blockRows() {
        return next.blockRows();
      }

      @Override
      public Block newBlock(int maxRows) {
        Runner runner = newRunner();
        Block rest = next.newBlock(maxRows);
        return new Block() {
          @Override
          public void load(int row, float[] x) {
            rest.load(row, runner.apply(x));
          }

          @Override
          public Matrix finish(int rows) {
            return rest.finish(rows);
          }
        };
      }
    };
  }

  @Override
  default int blockRows() {
    return Math.clamp((1 << 16) / outputs(), 1, 48);
  }

  @Override
  default Block newBlock(int maxRows) {
    Runner runner = newRunner();
    Matrix images = Matrix.allocate(maxRows, outputs());
    return new Block() {
      @Override
      public void load(int row, float[] x) {
        System.arraycopy(runner.apply(x), 0, images.values(), images.at(row), outputs());
      }

      @Override
      public Matrix finish(int rows) {
        return images;
      }
    };
  }
}
