package io.dcatalyst.agent.audit;

import io.dcatalyst.common.io.Json;
import io.dcatalyst.common.io.JsonValue;
import io.dcatalyst.engine.host.Disclosure;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** One job's line of the {@link AuditLog}, as it grows. */
public final class AuditEntry {
  private static final int FORMAT_VERSION = 1;

  /** How a job has ended here. */
  public enum Result {
    FINISHED,
    /** By this site's policy. */
    REFUSED,
    FAILED,
    CANCELLED,
    /** The agent stopped, and did not take the job up again. */
    INTERRUPTED
  }

  /**
   * Who asked for what.
   *
   * @param ownRows whether the job is on this site's rows, and not on some that came with it
   */
  public record Request(
      String job,
      String askedBy,
      long agent,
      long agents,
      boolean ownRows,
      Map<String, String> settings) {}

  private final AuditLog log;
  private final Instant time;
  private final Request request;
  private final Set<String> unmasked = new LinkedHashSet<>();
  private final Set<String> masked = new LinkedHashSet<>();
  private long bytes;
  private boolean kept;
  private boolean ended;

  public AuditEntry(AuditLog log, Request request) {
    this(log, now(), request);
  }

  private AuditEntry(AuditLog log, Instant time, Request request) {
    this.log = log;
    this.time = time;
    this.request = request;
  }

  static AuditEntry parse(AuditLog log, String file, String line) {
    JsonValue json = JsonValue.parse(file, line);
    if (json.get("format_version").count() != FORMAT_VERSION) {
      throw json.get("format_version").invalid("is another release's");
    }
    Map<String, String> settings = new LinkedHashMap<>();
    json.get("settings")
        .members()
        .forEach(name -> settings.put(name, json.get("settings").get(name).text()));
    AuditEntry entry =
        new AuditEntry(
            log,
            instant(json.get("time")),
            new Request(
                json.get("job").text(),
                json.get("asked_by").text(),
                json.get("agent").count(),
                json.get("agents").count(),
                json.get("rows").text().equals("own"),
                settings));
    entry.unmasked.addAll(json.get("sent_unmasked").list(JsonValue::text));
    entry.masked.addAll(json.get("sent_masked").list(JsonValue::text));
    entry.bytes = json.get("bytes_sent").count();
    entry.kept = true;
    return entry;
  }

  public String job() {
    return request.job();
  }

  /** From now on the line outlasts a crash. */
  public synchronized void keep() {
    if (!ended) {
      log.keep(() -> Json.compact(asJson()));
      kept = true;
    }
  }

  /** Is on the disk when it returns, and so before any of it leaves. */
  public synchronized void sending(Disclosure what, boolean underMasks) {
    if ((underMasks ? masked : unmasked).add(what.name().toLowerCase(Locale.ROOT))) {
      keep();
    }
  }

  public synchronized void count(long payloadBytes) {
    bytes += payloadBytes;
  }

  /** Only the first call counts. {@code reason} may be empty. */
  public synchronized void end(Result result, String reason) {
    if (ended) {
      return;
    }
    log.append(() -> lastLine(result, reason), kept);
    ended = true;
  }

  private String lastLine(Result result, String reason) {
    Map<String, Object> json = asJson();
    json.put("ended", now().toString());
    json.put("result", JsonValue.nameOf(result));
    if (!reason.isEmpty()) {
      json.put("reason", reason);
    }
    return Json.compact(json);
  }

  /** What the line starts with, however it ends. */
  String opening() {
    String json = Json.compact(head());
    return json.substring(0, json.length() - 1);
  }

  private Map<String, Object> head() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format_version", FORMAT_VERSION);
    json.put("time", time.toString());
    json.put("job", request.job());
    return json;
  }

  private Map<String, Object> asJson() {
    Map<String, Object> json = head();
    json.put("asked_by", request.askedBy());
    json.put("agent", request.agent());
    json.put("agents", request.agents());
    json.put("rows", request.ownRows() ? "own" : "launcher's");
    json.put("settings", request.settings());
    json.put("sent_unmasked", List.copyOf(unmasked));
    json.put("sent_masked", List.copyOf(masked));
    json.put("bytes_sent", bytes);
    return json;
  }

  private static Instant instant(JsonValue json) {
    try {
      return Instant.parse(json.text());
    } catch (DateTimeParseException e) {
      throw json.invalid("is not a time");
    }
  }

  private static Instant now() {
    return Instant.ofEpochMilli(System.currentTimeMillis());
  }
}
