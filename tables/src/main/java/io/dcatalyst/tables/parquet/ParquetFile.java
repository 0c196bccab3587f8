package io.dcatalyst.tables.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;

/** One open file, and what its footer says. */
final class ParquetFile implements Closeable {
  private static final int TAIL_BYTES = 8;
  private static final int MOST_FOOTER_BYTES = 64 << 20;

  private final FileChannel channel;
  private final FileMetaData footer;
  private final List<FlatColumn> flat = new ArrayList<>();
  private final List<String> nested = new ArrayList<>();

  ParquetFile(Path file) throws IOException {
    channel = FileChannel.open(file);
    try {
      footer = readFooter();
      readSchema(footer.getSchema());
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private FileMetaData readFooter() throws IOException {
    long end = channel.size() - TAIL_BYTES;
    byte[] tail = end < 0 ? new byte[TAIL_BYTES] : read(end, TAIL_BYTES);
    String magic = new String(tail, Integer.BYTES, Integer.BYTES, ISO_8859_1);
    if (magic.equals("PARE")) {
      throw new IOException("the Parquet file is encrypted; save it without encryption");
    }
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (!magic.equals("PAR1") || length < 0 || length > end) {
      throw new IOException("it does not end as a Parquet file does, and may be cut off");
    }
    if (length > MOST_FOOTER_BYTES) {
      throw new IOException("its Parquet footer is over the limit of 64 MiB");
    }
    byte[] bytes = read(end - length, length);
    try {
      return Util.readFileMetaData(new ByteArrayInputStream(bytes), length);
    } catch (IOException e) {
      throw new IOException("its Parquet footer is damaged", e);
    }
  }

  /** The schema is a tree in preorder, whose leaves are the chunks of each row group. */
  private void readSchema(List<SchemaElement> schema) {
    int leaves = 0;
    long descendants = 0;
    for (SchemaElement element : schema.subList(1, schema.size())) {
      boolean isLeaf = element.isSetType() && element.getNum_children() == 0;
      if (descendants > 0) {
        descendants--;
      } else if (isLeaf && element.getRepetition_type() != FieldRepetitionType.REPEATED) {
        flat.add(new FlatColumn(element, leaves));
      } else {
        nested.add(element.getName());
      }
      descendants += element.getNum_children();
      leaves += isLeaf ? 1 : 0;
    }
  }

  List<FlatColumn> flat() {
    return flat;
  }

  List<String> nested() {
    return nested;
  }

  List<RowGroup> rowGroups() {
    return footer.getRow_groups();
  }

  FileChannel channel() {
    return channel;
  }

  byte[] read(long position, int length) throws IOException {
    if (position < 0 || length < 0 || position + length > channel.size()) {
      throw new EOFException("a page lies outside the file");
    }
    ByteBuffer buffer = ByteBuffer.allocate(length);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, position + buffer.position()) < 0) {
        throw new EOFException("the file is cut off");
      }
    }
    return buffer.array();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
