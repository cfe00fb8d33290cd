/** Nearest-neighbour search in memory. */
module io.github.jlann.query {
  requires transitive io.github.jlann.embed;
  requires io.github.jlann.index;
  requires io.github.jlann.kernels;
  requires static org.jspecify;

  exports io.github.jlann.query;
  exports io.github.jlann.query.internal to
      io.github.jlann.store;
  exports io.github.jlann.query.internal.audit to
      io.github.jlann.store;
  exports io.github.jlann.query.internal.calibration to
      io.github.jlann.store;
  exports io.github.jlann.query.internal.pairs to
      io.github.jlann.store;
  exports io.github.jlann.query.internal.plan to
      io.github.jlann.store;
  exports io.github.jlann.query.internal.search to
      io.github.jlann.store;
  exports io.github.jlann.query.internal.state to
      io.github.jlann.store;
}
