package io.github.jlann.cli;

import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import picocli.CommandLine;

/** The version that the build has recorded. */
final class Release implements CommandLine.IVersionProvider {
  @Override
  public String[] getVersion() throws IOException {
    Properties build = new Properties();
    try (InputStream in = Release.class.getResourceAsStream("build.properties")) {
      build.load(in);
    }
    return new String[] {"jlann " + build.getProperty("version")};
  }
}
