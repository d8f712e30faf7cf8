package org.spindrift.io.grid;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.spindrift.settings.TextValues;

/** A NetCDF attribute: a text, or numbers. */
record NetcdfAttribute(NetcdfType type, String text, double[] numbers) {
  /** A text that spells a number also counts as that number, since some writers store them so. */
  static NetcdfAttribute of(String written) {
    String text = written.replace('\0', ' ').strip();
    double number = TextValues.number(text);
    return new NetcdfAttribute(
        NetcdfType.CHAR, text, Double.isNaN(number) ? new double[0] : new double[] {number});
  }

  static NetcdfAttribute read(NetcdfType type, ByteBuffer bytes, int count) {
    if (type == NetcdfType.CHAR) {
      return of(StandardCharsets.UTF_8.decode(bytes.limit(count)).toString());
    }
    double[] numbers = new double[count];
    type.read(bytes, numbers, 0, count);
    return new NetcdfAttribute(type, "", numbers);
  }
}
