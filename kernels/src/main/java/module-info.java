/** The hot loops, native memory and threads of JLANN's other modules. None of it is API. */
module io.github.jlann.kernels {
  requires jdk.management;
  requires static jdk.incubator.vector;
  requires static org.jspecify;

  exports io.github.jlann.kernels.internal.code to
      io.github.jlann.index,
      io.github.jlann.query;
  exports io.github.jlann.kernels.internal.concurrent to
      io.github.jlann.embed,
      io.github.jlann.linalg,
      io.github.jlann.index,
      io.github.jlann.query,
      io.github.jlann.store;
  exports io.github.jlann.kernels.internal.distance to
      io.github.jlann.embed,
      io.github.jlann.linalg,
      io.github.jlann.index,
      io.github.jlann.query;
  exports io.github.jlann.kernels.internal.memory to
      io.github.jlann.index,
      io.github.jlann.query,
      io.github.jlann.store;
  exports io.github.jlann.kernels.internal.product to
      io.github.jlann.embed,
      io.github.jlann.linalg,
      io.github.jlann.index,
      io.github.jlann.query;
  exports io.github.jlann.kernels.internal.selection to
      io.github.jlann.embed,
      io.github.jlann.index,
      io.github.jlann.query;
  exports io.github.jlann.kernels.internal.transform to
      io.github.jlann.embed;
  exports io.github.jlann.kernels.internal.util to
      io.github.jlann.embed,
      io.github.jlann.linalg,
      io.github.jlann.index,
      io.github.jlann.query,
      io.github.jlann.store;
}
