package org.spindrift.cli;

import java.io.PrintWriter;
import java.util.Timer;
import java.util.TimerTask;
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
  private boolean isClosed;

  ProgressBar(DoubleSupplier done, double doneBefore, PrintWriter err, boolean isTerminal) {
    this.done = done;
    this.doneBefore = doneBefore;
    this.err = err;
    this.isTerminal = isTerminal;
  }

  void showWhile(Runnable work) {
    Timer timer = new Timer("progress", true);
    TimerTask redraw =
        new TimerTask() {
          private double shownAt;

          @Override
          public void run() {
            double seconds = seconds();
            // Plain lines thin out as a run goes on, so that a long one does not fill its log.
            if (isTerminal || seconds - shownAt >= Math.min(60, 2 + shownAt / 5)) {
              shownAt = seconds;
              draw(line(done.getAsDouble(), seconds), false);
            }
          }
        };
    timer.schedule(redraw, 0, 250);
    try {
      work.run();
      draw(line(1, seconds()), true);
    } finally {
      timer.cancel();
      draw("", true);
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
