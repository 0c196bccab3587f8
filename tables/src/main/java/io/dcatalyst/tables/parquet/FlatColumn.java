package io.dcatalyst.tables.parquet;

import io.dcatalyst.common.table.ColumnWriter;
import java.util.function.BiConsumer;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;

/**
 * A column with at most one value a row.
 *
 * @param leaf its place among the chunks of a row group
 */
record FlatColumn(SchemaElement element, int leaf) {
  String name() {
    return element.getName();
  }

  /** Returns what writes the column's next cell each time that it is run. */
  Runnable open(ParquetFile file, RowGroup group, ColumnWriter column) {
    ColumnDescriptor descriptor = descriptor();
    Pages pages = new Pages(file, group.getColumns().get(leaf), group.getNum_rows());
    ColumnReader reader =
        new ColumnReaderImpl(descriptor, pages, new PrimitiveConverter() {}, null);
    BiConsumer<ColumnReader, ColumnWriter> value = LogicalTypes.writerOf(element);
    return () -> {
      if (reader.getCurrentDefinitionLevel() < descriptor.getMaxDefinitionLevel()) {
        column.missing();
      } else {
        value.accept(reader, column);
      }
      reader.consume();
    };
  }

  private ColumnDescriptor descriptor() {
    boolean optional = element.getRepetition_type() == FieldRepetitionType.OPTIONAL;
    PrimitiveType type =
        new PrimitiveType(
            optional ? Repetition.OPTIONAL : Repetition.REQUIRED,
            element.getType() == Type.BYTE_ARRAY
                ? PrimitiveTypeName.BINARY
                : PrimitiveTypeName.valueOf(element.getType().name()),
            element.getType_length(),
            name());
    return new ColumnDescriptor(new String[] {name()}, type, 0, optional ? 1 : 0);
  }
}
