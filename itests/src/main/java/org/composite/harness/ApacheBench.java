package org.composite.harness;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One run of {@code ab -c 24}, with a connection for each request. */
public record ApacheBench(long completed, long failed, double perSecond) {
  private static final int MAX_REQUESTS = 1_000_000;

  public static ApacheBench run(String url, int seconds) throws IOException, InterruptedException {
    Run run =
        Run.of(
            List.of(
                "ab",
                "-q",
                "-c",
                "24",
                "-t",
                Integer.toString(seconds),
                "-n",
                Integer.toString(MAX_REQUESTS),
                url));
    if (run.status() != 0) {
      throw new IOException("ab failed: " + run.err());
    }
    long notOk = run.out().contains("Non-2xx") ? (long) figure(run, "Non-2xx responses") : 0;
    long completed = (long) figure(run, "Complete requests");
    return new ApacheBench(
        completed,
        (long) figure(run, "Failed requests") + notOk,
        completed / figure(run, "Time taken for tests"));
  }

  private static double figure(Run run, String label) throws IOException {
    Matcher figure = Pattern.compile(label + ":\\s+([\\d.]+)").matcher(run.out());
    if (!figure.find()) {
      throw new IOException("ab did not print " + label + ":\n" + run.out());
    }
    return Double.parseDouble(figure.group(1));
  }
}
