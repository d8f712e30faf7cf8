package org.spindrift.math.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** The fused multiply-add, which x86 processors have had since 2013, and all of 64-bit ARM. */
public final class Fma {
  /** Without the instruction, Math.fma falls back on BigDecimal. */
  public static final boolean IS_NATIVE = isNative();

  private Fma() {}

  private static boolean isNative() {
    try {
      var hotSpot = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return Boolean.parseBoolean(hotSpot.getVMOption("UseFMA").getValue());
    } catch (RuntimeException | LinkageError e) {
      return false;
    }
  }

  /** a × b + c, rounded once where the processor can. */
  static double of(double a, double b, double c) {
    return IS_NATIVE ? Math.fma(a, b, c) : a * b + c;
  }
}
