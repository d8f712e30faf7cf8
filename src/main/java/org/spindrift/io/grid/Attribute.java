package org.spindrift.io.grid;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.spindrift.settings.TextValues;

/** A text, or else numbers. */
record Attribute(NetcdfType storage, String text, double[] numbers) {
  /** Some writers put numbers into texts. */
  static Attribute of(String written) {
    String text = written.replace('\0', ' ').strip();
    double number = TextValues.number(text);
    return new Attribute(
        NetcdfType.CHAR, text, Double.isNaN(number) ? new double[0] : new double[] {number});
  }

  static Attribute read(NetcdfType storage, ByteBuffer bytes, int count) {
    if (storage == NetcdfType.CHAR) {
      return of(StandardCharsets.UTF_8.decode(bytes.limit(count)).toString());
    }
    double[] numbers = new double[count];
    storage.read(bytes, numbers, 0, count);
    return new Attribute(storage, "", numbers);
  }
}
