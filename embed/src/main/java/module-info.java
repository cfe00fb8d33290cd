/** Fast Johnson-Lindenstrauss transforms and their planner. */
module io.github.jlann.embed {
  requires io.github.jlann.kernels;
  requires static org.jspecify;

  exports io.github.jlann.embed;
  exports io.github.jlann.embed.internal.product to
      io.github.jlann.datasets,
      io.github.jlann.linalg,
      io.github.jlann.index,
      io.github.jlann.query,
      io.github.jlann.store;
  exports io.github.jlann.embed.internal.stage to
      io.github.jlann.linalg;
  exports io.github.jlann.embed.internal.transform to
      io.github.jlann.linalg,
      io.github.jlann.index,
      io.github.jlann.query,
      io.github.jlann.store;
}
