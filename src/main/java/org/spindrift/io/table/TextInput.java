package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.settings.InputException;

/** A file's text, unpacked, in bytes of which those below 128 are ASCII. */
final class TextInput implements AutoCloseable {
  private static final int BUFFER = 1 << 16;
  private static final Map<String, String> FOREIGN =
      Map.of(
          "PK\3\4", "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV",
          "\320\317\21\340", "a spreadsheet; save the sheet as CSV",
          "CDF\1", "NetCDF; name its variable, as variable = sst",
          "CDF\2", "NetCDF; name its variable, as variable = sst",
          "CDF\5", "NetCDF; name its variable, as variable = sst",
          "\211HDF", "NetCDF or HDF5; name its variable, as variable = sst",
          "\3757zX", "packed by xz; unpack it, or use gzip",
          "BZh9", "packed by bzip2; unpack it, or use gzip",
          "(\265/\375", "packed by zstd; unpack it, or use gzip",
          "PAR1", "Parquet within gzip; unpack it");

  private final Location file;
  private final List<String> traits = new ArrayList<>();
  private InputStream in;
  private @Nullable Reader decoder;
  private long left = TableLimits.TEXT_BYTES;
  private ByteBuffer pending = ByteBuffer.allocate(0);

  TextInput(Location file) {
    this.file = file;
    in = new BufferedInputStream(file.open(), BUFFER);
  }

  /** Finds the packing and the encoding. */
  void begin(@Nullable Charset declared) {
    try {
      if (peek().startsWith("\37\213")) {
        in = new BufferedInputStream(new GZIPInputStream(in, BUFFER), BUFFER);
        left = TableLimits.expanded(file.length());
        traits.add("gzip");
      }
      String start = peek();
      if (FOREIGN.containsKey(start)) {
        throw new InputException(file + " is not a table of text: it is " + FOREIGN.get(start));
      }
      Charset charset = declared != null ? declared : marked(start);
      if (charset.equals(UTF_8)) {
        in.skipNBytes(start.startsWith("\357\273\277") ? 3 : 0);
      } else {
        decoder = new BufferedReader(new InputStreamReader(in, charset.newDecoder()));
        decoder.mark(1);
        if (decoder.read() != 0xFEFF) {
          decoder.reset();
        }
        traits.add(charset.name());
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** By a byte-order mark, or by the zeros that ASCII has in a wide encoding. */
  private static Charset marked(String start) {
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

  private String peek() throws IOException {
    in.mark(4);
    byte[] start = in.readNBytes(4);
    in.reset();
    return new String(start, StandardCharsets.ISO_8859_1);
  }

  List<String> traits() {
    return traits;
  }

  /** Fills the array from a place on, unless the text ends first, and answers where it stopped. */
  int read(byte[] target, int from) {
    try {
      int end =
          decoder == null
              ? from + in.readNBytes(target, from, target.length - from)
              : recode(decoder, target, from);
      left -= end - from;
      if (left < 0) {
        throw new InputException(
            file
                + " holds more text than the limit of 16 GB, or of 250 times its packed size;"
                + " unpack or split it");
      }
      return end;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private int recode(Reader reader, byte[] target, int from) throws IOException {
    int end = from;
    char[] chars = new char[BUFFER + 1];
    while (end < target.length) {
      if (!pending.hasRemaining()) {
        int count = reader.read(chars, 0, BUFFER);
        if (count < 0) {
          break;
        }
        if (Character.isHighSurrogate(chars[count - 1])) {
          chars[count++] = (char) reader.read();
        }
        pending = ByteBuffer.wrap(new String(chars, 0, count).getBytes(UTF_8));
      }
      int count = Math.min(pending.remaining(), target.length - end);
      pending.get(target, end, count);
      end += count;
    }
    return end;
  }

  private RuntimeException failure(IOException cause) {
    if (cause instanceof CharacterCodingException) {
      return new InputException(
          file
              + " is not text in the encoding that it seems to have; set encoding, or save it as"
              + " UTF-8");
    }
    return cause instanceof ZipException || cause instanceof EOFException
        ? new InputException(file + " is a damaged or unfinished gzip file; copy it again")
        : new StorageException("read", file, cause);
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
