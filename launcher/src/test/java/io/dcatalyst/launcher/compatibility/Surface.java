package io.dcatalyst.launcher.compatibility;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.Descriptors.MethodDescriptor;
import io.dcatalyst.launcher.cli.Main;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.proto.ControlProto;
import io.dcatalyst.proto.GossipProto;
import io.dcatalyst.proto.StateProto;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * What a script or a client can rely on, one fact on each line. An addition only adds lines, so a
 * build is compatible with a release if it still has all of that release's lines.
 */
final class Surface {
  static final String REQUIRES = " requires ";

  private Surface() {}

  /** Commands, their flags with each number of values that they take, and what they require. */
  static Set<String> commands() {
    Set<String> facts = new TreeSet<>();
    addCommand("dcatalyst", Main.commandLine(), facts);
    return facts;
  }

  private static void addCommand(String path, CommandLine command, Set<String> facts) {
    facts.add(path);
    for (OptionSpec option : command.getCommandSpec().options()) {
      for (String name : option.names()) {
        addArgument(path, name, option, facts);
      }
    }
    for (PositionalParamSpec parameter : command.getCommandSpec().positionalParameters()) {
      addArgument(path, "#" + parameter.index().min(), parameter, facts);
    }
    command.getSubcommands().forEach((name, sub) -> addCommand(path + " " + name, sub, facts));
  }

  private static void addArgument(String path, String name, ArgSpec argument, Set<String> facts) {
    String subject = path + " " + name;
    int most = Math.min(argument.arity().max(), 2);
    for (int count = argument.arity().min(); count <= most; count++) {
      facts.add(subject + " takes " + count);
    }
    if (argument.isMultiValue()) {
      facts.add(subject + " repeats");
    }
    if (argument.splitRegex().length() > 0) {
      facts.add(subject + " splits at " + argument.splitRegex());
    }
    if (argument.required()) {
      facts.add(path + REQUIRES + name);
    }
  }

  /** RPCs, and the number, name and type of every field and enum value. */
  static Set<String> protobuf() {
    Set<String> facts = new TreeSet<>();
    for (FileDescriptor file :
        List.of(
            ControlProto.getDescriptor(),
            GossipProto.getDescriptor(),
            StateProto.getDescriptor())) {
      file.getServices().forEach(service -> service.getMethods().forEach(m -> facts.add(rpc(m))));
      file.getMessageTypes().forEach(message -> addMessage(message, facts));
      file.getEnumTypes().forEach(type -> addEnum(type, facts));
    }
    return facts;
  }

  private static String rpc(MethodDescriptor method) {
    return "rpc %s(%s%s) returns %s%s"
        .formatted(
            method.getFullName(),
            method.isClientStreaming() ? "stream " : "",
            method.getInputType().getFullName(),
            method.isServerStreaming() ? "stream " : "",
            method.getOutputType().getFullName());
  }

  private static void addMessage(Descriptor message, Set<String> facts) {
    for (FieldDescriptor field : message.getFields()) {
      facts.add("field %s = %s %s".formatted(field.getFullName(), field.getNumber(), type(field)));
    }
    message.getNestedTypes().forEach(nested -> addMessage(nested, facts));
    message.getEnumTypes().forEach(type -> addEnum(type, facts));
  }

  private static String type(FieldDescriptor field) {
    String type =
        switch (field.getType()) {
          case MESSAGE -> field.getMessageType().getFullName();
          case ENUM -> field.getEnumType().getFullName();
          default -> field.getType().name().toLowerCase(Locale.ROOT);
        };
    if (field.getRealContainingOneof() != null) {
      return type + " in oneof " + field.getRealContainingOneof().getName();
    }
    return (field.isRepeated() ? "repeated " : "") + type;
  }

  private static void addEnum(EnumDescriptor type, Set<String> facts) {
    type.getValues().forEach(v -> facts.add("value " + v.getFullName() + " = " + v.getNumber()));
  }

  /** The path and type of every field that some runs, which between them use all, write. */
  static Set<String> outputs(Path scratch) {
    Path rows = Cli.writeRows(scratch.resolve("rows.svm"), 40, 1, 1, 1, 1);
    Path out = scratch.resolve("out");
    Set<String> facts = new TreeSet<>();
    Map.of(
            "plain", "--intercept",
            "regression", "--loss huber --l1 0.01 --lower-bound -1 --upper-bound 1",
            "grouped", "--group-lasso 0.01 --groups 1-2 --standardize --class-weight balanced",
            "cv", "--cv 2 --l2 0.1,0.01",
            "method", "--algorithm dcatalyst-sonata-l --l2 0.1 --set inner_iterations=3")
        .forEach(
            (run, options) -> {
              Cli.run(
                      "train",
                      rows,
                      options,
                      "--runtime threads --agents 2 --test",
                      rows,
                      "--out",
                      out)
                  .exits(0);
              Stream.of("result.json", "model.json")
                  .forEach(file -> addJson(run + " " + file, Cli.json(out.resolve(file)), facts));
            });
    // Which constants it derives is up to the method.
    facts.removeIf(fact -> fact.contains("/constants/"));
    return facts;
  }

  private static void addJson(String path, Object value, Set<String> facts) {
    if (value instanceof Map<?, ?> object) {
      facts.add(path + " object");
      object.forEach((key, field) -> addJson(path + "/" + key, field, facts));
    } else if (value instanceof List<?> array) {
      facts.add(path + " array");
      array.forEach(element -> addJson(path + "/*", element, facts));
    } else if (value instanceof Number) {
      facts.add(path + " number");
    } else if (value != null) {
      facts.add(path + (value instanceof Boolean ? " boolean" : " string"));
    }
  }
}
