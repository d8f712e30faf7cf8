package org.spindrift.cli;

import java.io.PrintWriter;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleSupplier;
import org.spindrift.report.Quantities;

/** A bar that is redrawn on a terminal, and elsewhere a plain line now and then. */
final class ProgressBar {
  private static final int WIDTH = 30;

  private final DoubleSupplier done;
  private final double doneBefore;
  private final PrintWriter err;
  private final boolean isTerminal;
  private final long start = System.nanoTime();
  private volatile boolean isClosed;

  ProgressBar(DoubleSupplier done, double doneBefore, PrintWriter err, boolean isTerminal) {
    this.done = done;
    this.doneBefore = doneBefore;
    this.err = err;
    this.isTerminal = isTerminal;
  }

  void showWhile(Runnable work) {
    Thread ticker = new Thread(this::redrawUntilClosed, "progress");
    ticker.setDaemon(true);
    ticker.start();
    try {
      work.run();
      draw(line(1, seconds()), true);
    } finally {
      draw("", true);
    }
  }

  private void redrawUntilClosed() {
    for (double shownAt = 0; !isClosed; LockSupport.parkNanos(250_000_000)) {
      // Plain lines thin out as a run goes on, so that a long one does not fill its log.
      if (isTerminal || seconds() - shownAt >= Math.min(60, 2 + shownAt / 5)) {
        shownAt = seconds();
        draw(line(done.getAsDouble(), shownAt), false);
      }
    }
  }

  private double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }

  String line(double share, double seconds) {
    int filled = (int) (share * WIDTH);
    String bar = isTerminal ? "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " : "";
    double secondsLeft = seconds * (1 - share) / (share - doneBefore);
    boolean isKnown = share > doneBefore && share < 1;
    String left = isKnown ? ", about " + Quantities.seconds(secondsLeft) + " left" : "";
    return "%s%d%% in %s%s".formatted(bar, (int) (100 * share), Quantities.seconds(seconds), left);
  }

  private synchronized void draw(String line, boolean isLast) {
    if (isClosed) {
      return;
    }
    isClosed = isLast;
    err.print(isTerminal ? "\r" + line + "\033[K" : line);
    if (isTerminal ? isLast : !line.isEmpty()) {
      err.println();
    }
    err.flush();
  }
}
