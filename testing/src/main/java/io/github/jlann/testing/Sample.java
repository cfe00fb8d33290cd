package io.github.jlann.testing;

import java.util.Collection;
import java.util.stream.DoubleStream;
import org.assertj.core.api.AssertProvider;

/**
 * Independent observations, such as the recall of each query. {@code assertThat(sample)} judges
 * their mean by its standard error.
 */
public final class Sample implements AssertProvider<SampleAssert> {
  private int count;
  private double mean;
  private double squaredDeviations;

  public static Sample of(DoubleStream values) {
    Sample sample = new Sample();
    sample.addAll(values);
    return sample;
  }

  public void addAll(DoubleStream values) {
    values.forEachOrdered(this::add);
  }

  public void add(double value) {
    double before = value - mean;
    mean += before / ++count;
    squaredDeviations += before * (value - mean);
  }

  /** Adds the share of a query's true neighbours that were found. */
  public <T> void addRecall(Collection<T> truth, Collection<T> found) {
    add((double) truth.stream().filter(found::contains).count() / truth.size());
  }

  public double mean() {
    return mean;
  }

  int count() {
    return count;
  }

  double variance() {
    return squaredDeviations / (count - 1);
  }

  @Override
  public SampleAssert assertThat() {
    return new SampleAssert(this);
  }
}
