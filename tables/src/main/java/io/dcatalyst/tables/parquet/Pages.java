package io.dcatalyst.tables.parquet;

import com.google.common.io.CountingInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** The pages of one column chunk. Each is read when it is due, so a row group is never held. */
final class Pages implements PageReader {
  private static final int MOST_PAGE_BYTES = 256 << 20;
  private static final int USUAL_HEADER_BYTES = 256;

  private final ParquetFile file;
  private final ColumnMetaData chunk;
  private long position;

  Pages(ParquetFile file, ColumnChunk column, long rows) {
    this.file = file;
    if (column.isSetCrypto_metadata() || column.isSetFile_path()) {
      throw failure("the column is encrypted, or stored in another file");
    }
    chunk = column.getMeta_data();
    if (chunk.getNum_values() != rows) {
      throw failure("the column does not have a value for each row");
    }
    // Some writers put 0 for a dictionary that is absent.
    long dictionary = chunk.getDictionary_page_offset();
    long data = chunk.getData_page_offset();
    position = dictionary > 0 && dictionary < data ? dictionary : data;
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getNum_values();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      long start = position;
      PageHeader header = readHeader();
      if (header.getType() != PageType.DICTIONARY_PAGE) {
        position = start;
        return null;
      }
      byte[] values = unpack(readBody(header), header.getUncompressed_page_size());
      int count = header.getDictionary_page_header().getNum_values();
      if (count > values.length) {
        throw new IOException("a dictionary is damaged");
      }
      return new DictionaryPage(BytesInput.from(values), count, Encoding.PLAIN);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      while (true) {
        PageHeader header = readHeader();
        byte[] body = readBody(header);
        int size = header.getUncompressed_page_size();
        DataPageHeader first = header.getData_page_header();
        DataPageHeaderV2 second = header.getData_page_header_v2();
        if (first != null && first.getNum_values() > 0) {
          return pageOf(first, body, size);
        }
        if (second != null && second.getNum_values() > 0) {
          return pageOf(second, body, size);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private DataPage pageOf(DataPageHeader header, byte[] body, int size) throws IOException {
    return new DataPageV1(
        BytesInput.from(unpack(body, size)),
        header.getNum_values(),
        size,
        null,
        Encoding.valueOf(header.getRepetition_level_encoding().name()),
        Encoding.valueOf(header.getDefinition_level_encoding().name()),
        Encoding.valueOf(header.getEncoding().name()));
  }

  /** In the second version, the levels come first and are not compressed. */
  private DataPage pageOf(DataPageHeaderV2 header, byte[] body, int size) throws IOException {
    int repetitions = header.getRepetition_levels_byte_length();
    int levels = repetitions + header.getDefinition_levels_byte_length();
    byte[] values = Arrays.copyOfRange(body, levels, body.length);
    return DataPageV2.uncompressed(
        header.getNum_rows(),
        header.getNum_nulls(),
        header.getNum_values(),
        BytesInput.from(body, 0, repetitions),
        BytesInput.from(body, repetitions, levels - repetitions),
        Encoding.valueOf(header.getEncoding().name()),
        BytesInput.from(header.isIs_compressed() ? unpack(values, size - levels) : values),
        null);
  }

  private PageHeader readHeader() throws IOException {
    CountingInputStream in =
        new CountingInputStream(
            new BufferedInputStream(
                Channels.newInputStream(file.channel().position(position)), USUAL_HEADER_BYTES));
    PageHeader header;
    try {
      header = Util.readPageHeader(in);
    } catch (IOException e) {
      throw new IOException("a page's header is damaged", e);
    }
    position += in.getCount();
    if (Math.max(header.getCompressed_page_size(), header.getUncompressed_page_size())
        > MOST_PAGE_BYTES) {
      throw new IOException("a page is over the limit of 256 MiB");
    }
    return header;
  }

  private byte[] readBody(PageHeader header) throws IOException {
    byte[] body = file.read(position, header.getCompressed_page_size());
    position += body.length;
    if (header.isSetCrc()) {
      CRC32 crc = new CRC32();
      crc.update(body);
      if ((int) crc.getValue() != header.getCrc()) {
        throw new IOException("a page is damaged, as its checksum shows");
      }
    }
    return body;
  }

  private byte[] unpack(byte[] packed, int size) throws IOException {
    return Codecs.unpack(chunk.getCodec(), packed, size);
  }

  private static UncheckedIOException failure(String problem) {
    return new UncheckedIOException(new IOException(problem));
  }
}
