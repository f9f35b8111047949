package dealsmith.io.input;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;

/** Rewrites small Parquet files into forms that no writer on the class path produces. */
final class ParquetFiles {
  private ParquetFiles() {}

  private static int footerStart(byte[] file) {
    return file.length
        - 8
        - ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 8);
  }

  private static FileMetaData footer(byte[] file) throws IOException {
    return Util.readFileMetaData(new ByteArrayInputStream(file, footerStart(file), file.length));
  }

  private static Path finish(Path file, ByteArrayOutputStream out, FileMetaData footer)
      throws IOException {
    int start = out.size();
    Util.writeFileMetaData(footer, out);
    out.write(
        ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(out.size() - start).array());
    out.write("PAR1".getBytes(StandardCharsets.US_ASCII));
    return Files.write(file, out.toByteArray());
  }

  static Path withFooter(Path file, Consumer<FileMetaData> edit) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    FileMetaData footer = footer(bytes);
    edit.accept(footer);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(bytes, 0, footerStart(bytes));
    return finish(file, out, footer);
  }

  /** Compresses a file of one row group, no dictionary, and one uncompressed page a column. */
  static Path compressed(Path file, CompressionCodec codec, UnaryOperator<byte[]> compress)
      throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    FileMetaData footer = footer(bytes);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(bytes, 0, 4);
    for (ColumnChunk chunk : footer.getRow_groups().get(0).getColumns()) {
      ColumnMetaData column = chunk.getMeta_data();
      ByteArrayInputStream in =
          new ByteArrayInputStream(bytes, (int) column.getData_page_offset(), bytes.length);
      PageHeader header = Util.readPageHeader(in);
      byte[] page = compress.apply(in.readNBytes(header.getCompressed_page_size()));
      int start = out.size();
      Util.writePageHeader(header.setCompressed_page_size(page.length), out);
      out.write(page);
      column
          .setCodec(codec)
          .setData_page_offset(start)
          .setTotal_compressed_size(out.size() - start);
    }
    return finish(file, out, footer);
  }

  /** Replaces the last run of some bytes, given as Latin-1 text, by as many others. */
  static Path patched(Path file, String before, String after) throws IOException {
    String bytes = Files.readString(file, StandardCharsets.ISO_8859_1);
    int at = bytes.lastIndexOf(before);
    return Files.writeString(
        file,
        bytes.substring(0, at) + after + bytes.substring(at + before.length()),
        StandardCharsets.ISO_8859_1);
  }
}
