package io.dcatalyst.tables.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import io.dcatalyst.common.table.ColumnWriter;
import io.dcatalyst.common.table.Days;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;

/** What a column's stored values mean. Older files say so in a converted type, newer ones twice. */
final class LogicalTypes {
  private static final long NANOS = 1_000_000_000;
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final int MOST_SCALE = 1000;

  private LogicalTypes() {}

  static BiConsumer<ColumnReader, ColumnWriter> writerOf(SchemaElement element) {
    LogicalType logical = element.isSetLogicalType() ? element.getLogicalType() : new LogicalType();
    ConvertedType converted = element.getConverted_type();
    Type stored = element.getType();
    if (logical.isSetDECIMAL() || converted == ConvertedType.DECIMAL) {
      return decimal(
          stored, logical.isSetDECIMAL() ? logical.getDECIMAL().getScale() : element.getScale());
    }
    if (logical.isSetDATE() || converted == ConvertedType.DATE) {
      return (in, out) -> out.date(in.getInteger());
    }
    if (logical.isSetTIMESTAMP()) {
      return timestamp(perSecond(logical.getTIMESTAMP().getUnit()));
    }
    if (converted == ConvertedType.TIMESTAMP_MILLIS
        || converted == ConvertedType.TIMESTAMP_MICROS) {
      return timestamp(converted == ConvertedType.TIMESTAMP_MILLIS ? 1000 : 1_000_000);
    }
    if (logical.isSetTIME()) {
      return timeOfDay(stored, perSecond(logical.getTIME().getUnit()));
    }
    if (converted == ConvertedType.TIME_MILLIS || converted == ConvertedType.TIME_MICROS) {
      return timeOfDay(stored, converted == ConvertedType.TIME_MILLIS ? 1000 : 1_000_000);
    }
    if (logical.isSetFLOAT16()) {
      return (in, out) -> out.number(halfPrecision(littleEndian(in).getShort()));
    }
    if (logical.isSetUUID()) {
      return (in, out) -> out.text(uuid(in.getBinary().toByteBuffer()));
    }
    boolean unsigned =
        (logical.isSetINTEGER() && !logical.getINTEGER().isIsSigned())
            || converted == ConvertedType.UINT_32
            || converted == ConvertedType.UINT_64;
    return plain(stored, unsigned);
  }

  private static BiConsumer<ColumnReader, ColumnWriter> plain(Type stored, boolean unsigned) {
    return switch (stored) {
      case BOOLEAN -> (in, out) -> out.bool(in.getBoolean());
      case INT32 ->
          (in, out) ->
              out.integer(unsigned ? Integer.toUnsignedLong(in.getInteger()) : in.getInteger());
      case INT64 ->
          (in, out) -> {
            if (unsigned && in.getLong() < 0) {
              out.decimal(new BigDecimal(Long.toUnsignedString(in.getLong())));
            } else {
              out.integer(in.getLong());
            }
          };
      case INT96 -> (in, out) -> out.date(julianTimestamp(littleEndian(in)));
      case FLOAT -> (in, out) -> out.number(in.getFloat());
      case DOUBLE -> (in, out) -> out.number(in.getDouble());
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> (in, out) -> out.text(text(in));
    };
  }

  private static BiConsumer<ColumnReader, ColumnWriter> decimal(Type stored, int scale) {
    if (scale < 0 || scale > MOST_SCALE) {
      throw new IllegalArgumentException("a decimal's scale is " + scale);
    }
    if (stored == Type.INT32 || stored == Type.INT64) {
      return (in, out) -> out.decimal(BigDecimal.valueOf(integer(stored, in), scale));
    }
    return (in, out) ->
        out.decimal(new BigDecimal(new BigInteger(in.getBinary().getBytes()), scale));
  }

  private static BiConsumer<ColumnReader, ColumnWriter> timestamp(long perSecond) {
    return (in, out) -> {
      long ticks = in.getLong();
      long nanos = Math.floorMod(ticks, perSecond) * (NANOS / perSecond);
      out.date(Days.of(Math.floorDiv(ticks, perSecond), nanos));
    };
  }

  /** As text, which is what it would be in a CSV file. */
  private static BiConsumer<ColumnReader, ColumnWriter> timeOfDay(Type stored, long perSecond) {
    return (in, out) -> {
      LocalTime time = LocalTime.MIDNIGHT.plusNanos(integer(stored, in) * (NANOS / perSecond));
      out.text(time.format(DateTimeFormatter.ISO_LOCAL_TIME));
    };
  }

  private static long integer(Type stored, ColumnReader in) {
    return stored == Type.INT32 ? in.getInteger() : in.getLong();
  }

  private static long perSecond(TimeUnit unit) {
    return unit.isSetMILLIS() ? 1000 : unit.isSetMICROS() ? 1_000_000 : NANOS;
  }

  /** Impala's and Spark's: the nanoseconds of the day, and then the Julian day. */
  private static double julianTimestamp(ByteBuffer bytes) {
    long nanos = bytes.getLong();
    long day = bytes.getInt() - JULIAN_DAY_OF_1970;
    return Days.of(day * Days.SECONDS + nanos / NANOS, nanos % NANOS);
  }

  /** IEEE 754's binary16: a sign, five bits of exponent and ten of fraction. */
  private static double halfPrecision(short bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double magnitude =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1f -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb((double) (0x400 + fraction), exponent - 25);
        };
    return bits < 0 ? -magnitude : magnitude;
  }

  private static String uuid(ByteBuffer bytes) {
    return new UUID(bytes.getLong(), bytes.getLong()).toString();
  }

  /** Old writers do not mark text as such, so bytes are text whenever they can be. */
  private static String text(ColumnReader in) {
    byte[] bytes = in.getBinary().getBytesUnsafe();
    return Utf8.isWellFormed(bytes)
        ? new String(bytes, UTF_8)
        : "0x" + HexFormat.of().formatHex(bytes);
  }

  private static ByteBuffer littleEndian(ColumnReader in) {
    return ByteBuffer.wrap(in.getBinary().getBytes()).order(ByteOrder.LITTLE_ENDIAN);
  }
}
