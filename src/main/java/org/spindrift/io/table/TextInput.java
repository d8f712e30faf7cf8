package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.settings.InputException;

/** A file's text as bytes: unpacked, and converted to UTF-8 from a wide or declared encoding. */
final class TextInput implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;

  /** Advice for files that are not text, by their first four bytes. */
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "PK\3\4", "a zip archive or a workbook within gzip; unpack it",
          "\320\317\21\340", "a spreadsheet; save the sheet as CSV",
          "CDF\1", "NetCDF; name its variable, as variable = sst",
          "CDF\2", "NetCDF; name its variable, as variable = sst",
          "CDF\5", "NetCDF; name its variable, as variable = sst",
          "\211HDF", "NetCDF or HDF5; name its variable, as variable = sst",
          "\3757zX", "packed by xz; unpack it, or use gzip",
          "BZh9", "packed by bzip2; unpack it, or use gzip",
          "(\265/\375", "packed by zstd; unpack it, or use gzip",
          "PAR1", "Parquet within gzip; unpack it");

  final Location file;

  /** The compression and the encoding, where they are not the default, for the check command. */
  final List<String> traits = new ArrayList<>();

  private InputStream in;

  private long bytesLeft = TableLimits.TEXT_BYTES;

  TextInput(Location file) {
    this(file, file.open());
  }

  TextInput(Location file, InputStream content) {
    this.file = file;
    in = new BufferedInputStream(content, BUFFER_BYTES);
  }

  /** Detects the compression and the encoding, and skips a byte-order mark. */
  // ReaderInputStream's constructor, unlike its builder, is in any Commons IO that a cluster has.
  @SuppressWarnings("deprecation")
  void begin(@Nullable Charset declared) {
    try {
      if (peek().startsWith("\37\213")) {
        in = new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES);
        bytesLeft = TableLimits.unpackedBytes(file.length());
        traits.add("gzip");
      }
      String start = peek();
      if (OTHER_FORMATS.containsKey(start)) {
        throw new InputException(
            file + " is not a table of text: it is " + OTHER_FORMATS.get(start));
      }
      Charset charset = declared != null ? declared : detectEncoding(start);
      if (!charset.equals(UTF_8)) {
        Reader decoded = new InputStreamReader(in, charset.newDecoder());
        in = new BufferedInputStream(new ReaderInputStream(decoded, UTF_8), BUFFER_BYTES);
        traits.add(charset.name());
      }
      in.skipNBytes(peek().startsWith("\357\273\277") ? 3 : 0);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** By a byte-order mark, or by the zeros that ASCII has in a wide encoding. */
  private static Charset detectEncoding(String start) {
    if (start.length() < 4) {
      return UTF_8;
    }
    if (start.equals("\377\376\0\0") || start.startsWith("\0\0") || start.endsWith("\0\0\0")) {
      return Charset.forName(start.charAt(0) == 0 ? "UTF-32BE" : "UTF-32LE");
    }
    if (start.startsWith("\377\376") || start.charAt(1) == 0) {
      return StandardCharsets.UTF_16LE;
    }
    return start.startsWith("\376\377") || start.charAt(0) == 0 ? StandardCharsets.UTF_16BE : UTF_8;
  }

  /** The next four bytes, which stay unread. */
  private String peek() {
    return peek(4);
  }

  String peek(int length) {
    try {
      in.mark(length);
      byte[] start = in.readNBytes(length);
      in.reset();
      return new String(start, StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Fills the array from an index on, unless the text ends first; returns the end. */
  int read(byte[] target, int from) {
    try {
      int count = in.readNBytes(target, from, target.length - from);
      bytesLeft -= count;
      if (bytesLeft < 0) {
        throw new InputException(
            "%s holds more text than the limit of 16 GB, or of 250 times its packed size; unpack or"
                + " split it",
            file);
      }
      return from + count;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private RuntimeException failure(IOException cause) {
    if (cause instanceof CharacterCodingException) {
      return new InputException(
          "%s is not text in the encoding that it seems to have; set encoding, or save it as UTF-8",
          file);
    }
    return cause instanceof ZipException || cause instanceof EOFException
        ? new InputException(file + " is a damaged or unfinished gzip file; copy it again")
        : new StorageException("read", file, cause);
  }

  @Override
  public void close() {
    file.perform("read", in::close);
  }
}
