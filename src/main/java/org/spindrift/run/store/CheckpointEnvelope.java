package org.spindrift.run.store;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.spindrift.io.Manifest;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;

/** The envelope of a checkpoint's binary files: a magic number, a format version, and checksums. */
final class CheckpointEnvelope {
  private static final int MAGIC = 0x53504452;

  private CheckpointEnvelope() {}

  /** Writes a file's content. */
  interface Encoder {
    void write(DataOutputStream out) throws IOException;
  }

  /** Reads a file's content. */
  interface Decoder {
    void read(DataInputStream in, int version) throws IOException;
  }

  /** A small file that appears whole or not at all, with one CRC-32C at its end. */
  static void write(Location file, Encoder content) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CRC32C checksum = new CRC32C();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      writeHeader(out);
      content.write(out);
      checksum.update(bytes.toByteArray());
      out.writeInt((int) checksum.getValue());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    file.replace(bytes.toByteArray());
  }

  static void read(Location file, Decoder content) {
    byte[] bytes = file.read(Integer.MAX_VALUE - 16);
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      int version = readHeader(file, in);
      CRC32C checksum = new CRC32C();
      checksum.update(bytes, 0, bytes.length - Integer.BYTES);
      verify(checksum, ByteBuffer.wrap(bytes).getInt(bytes.length - Integer.BYTES));
      content.read(in, version);
    } catch (IOException e) {
      throw damaged(file, e);
    }
  }

  static void writeHeader(DataOutputStream out) throws IOException {
    out.writeInt(MAGIC);
    out.writeInt(Manifest.FORMAT_VERSION);
  }

  /** Returns the format version. */
  static int readHeader(Location file, DataInputStream in) throws IOException {
    if (in.readInt() != MAGIC) {
      throw new IOException("it is not a checkpoint file");
    }
    int version = in.readInt();
    Manifest.requireKnown(file, version);
    return version;
  }

  static void verify(CRC32C checksum, int stored) throws IOException {
    if ((int) checksum.getValue() != stored) {
      throw new IOException("its checksum is wrong");
    }
  }

  static InputException damaged(Location file, IOException cause) {
    return new InputException(
        "the checkpoint file %s is damaged (%s); restore it from a copy, or start again with --overwrite"
            .formatted(file, cause instanceof EOFException ? "it ends early" : cause.getMessage()));
  }

  /** A count, and then the numbers. */
  static void writeNumbers(DataOutputStream out, double[] numbers) throws IOException {
    out.writeInt(numbers.length);
    for (double number : numbers) {
      out.writeDouble(number);
    }
  }

  static double[] readNumbers(DataInputStream in) throws IOException {
    double[] numbers = new double[in.readInt()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = in.readDouble();
    }
    return numbers;
  }
}
