package io.dcatalyst.api;

import com.google.common.collect.ImmutableList;
import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.launcher.run.LaunchOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * The options of a run, and the way to start it. It is immutable: each option gives a new trainer,
 * so one can be shared between threads and varied.
 *
 * <p>It takes every option of {@code dcatalyst train}, and gives the same model, bit for bit. The
 * common options have methods; {@link #option} and {@link #flag} give the rest. They are checked
 * when a run starts. Unlike on the command line, agents are threads of this JVM unless told
 * otherwise, and no files are kept without {@link #out}.
 */
public final class Trainer {
  private final List<Argument> arguments;

  private Trainer(List<Argument> arguments) {
    this.arguments = arguments;
  }

  /** {@return a trainer of logistic regression with l2 = 1/N on four agents} */
  public static Trainer create() {
    return new Trainer(List.of());
  }

  /**
   * {@return this with an option of {@code dcatalyst train}}
   *
   * @param name such as {@code "--class-weight"}
   * @param value as it would be typed, without a shell's quotes
   */
  public Trainer option(String name, String value) {
    return flag(name + "=" + value);
  }

  /**
   * {@return this with an option that takes no value}
   *
   * @param name such as {@code "--standardize"}
   */
  public Trainer flag(String name) {
    return with(Argument.typed(name));
  }

  private <T> Trainer with(Option<T> option, T value) {
    return with(Argument.of(option, value));
  }

  private Trainer with(Argument argument) {
    return new Trainer(ImmutableList.<Argument>builder().addAll(arguments).add(argument).build());
  }

  /**
   * {@return this for a table, with the column to predict}
   *
   * @param column its name, in any case
   */
  public Trainer target(String column) {
    return with(Options.TARGET, column);
  }

  /**
   * {@return this with another loss}
   *
   * @param name {@code logistic}, {@code squared}, {@code squared-hinge}, {@code huber} or a
   *     plug-in's
   */
  public Trainer loss(String name) {
    return with(Options.LOSS, name.strip());
  }

  /**
   * {@return this with the penalty (l2/2)‖w‖²}
   *
   * @param l2 0 or more
   */
  public Trainer l2(double l2) {
    return with(Options.L2, StrengthList.of(l2));
  }

  /**
   * {@return this with the penalty l1·‖w‖₁}
   *
   * @param l1 0 or more
   */
  public Trainer l1(double l1) {
    return with(Options.L1, StrengthList.of(l1));
  }

  /**
   * {@return this as {@code dcatalyst regress}, whose table is {@link TrainingResult#regression}}
   *
   * @param family such as {@code gaussian}, {@code binomial}, {@code poisson} or {@code cox}
   * @param formula as in R, such as {@code "died ~ age + factor(stage)"}
   */
  public Trainer regress(String family, String formula) {
    return with(Options.FAMILY, family.strip()).with(Options.FORMULA, formula.strip());
  }

  /** {@return this with an intercept that is not penalized} */
  public Trainer intercept() {
    return with(Options.INTERCEPT, true);
  }

  /**
   * {@return this with masked sums} Agents see only totals of what comes from rows, never each
   * other's own sums. It needs three agents that have rows.
   */
  public Trainer masked() {
    return with(Options.MASKED, true);
  }

  /**
   * {@return this with another method than {@code auto}}
   *
   * @param name one that {@code dcatalyst algorithms} lists
   */
  public Trainer algorithm(String name) {
    return with(Options.ALGORITHM, name.strip());
  }

  /**
   * {@return this with another number of local agents}
   *
   * @param count 1 or more
   */
  public Trainer agents(int count) {
    return with(LaunchOptions.AGENTS, (long) count);
  }

  /** {@return this with a JVM for each local agent, started on this JVM's class path} */
  public Trainer processes() {
    return with(LaunchOptions.RUNTIME, "processes");
  }

  /**
   * {@return this with agents that are already running}
   *
   * @param file a cluster file
   */
  public Trainer cluster(Path file) {
    return with(LaunchOptions.CLUSTER, file);
  }

  /**
   * {@return this with leave to go on without agents that are lost} See {@link
   * TrainingResult#leftOut}.
   *
   * @param count how many must be left; more than half of all must be in any case
   */
  public Trainer minAgents(int count) {
    return with(Options.MIN_AGENTS, (long) count);
  }

  /**
   * {@return this with a limit on an agent's computing without progress, after which it is lost}
   *
   * @param limit longer than the longest step
   */
  public Trainer stepTimeout(Duration limit) {
    return with(Options.STEP_TIMEOUT, limit);
  }

  /**
   * {@return this with a folder for the model, the result, the report and checkpoints}
   *
   * @param folder made if it is missing
   */
  public Trainer out(Path folder) {
    return with(LaunchOptions.OUT, folder);
  }

  /**
   * Trains, and blocks until the end. Running out of rounds is no failure: see {@link
   * TrainingResult#converged}.
   *
   * @param data the rows
   * @return the model, and what is proven about it
   * @throws DCatalystException for bad options or data, or if an agent fails
   * @throws java.util.concurrent.CancellationException if this thread is interrupted, which cancels
   *     the run
   */
  public TrainingResult train(Dataset data) {
    return start(data, (rounds, objective, gap) -> {}).await();
  }

  /**
   * Starts to train on another thread.
   *
   * @param data the rows
   * @param listener is called on that thread
   * @return the run, to wait for or to cancel
   * @throws DCatalystException for an unknown option or a bad value
   */
  public TrainingRun start(Dataset data, ProgressListener listener) {
    return DCatalystException.translating(
        () -> new TrainingRun(Launch.of(arguments, data), listener));
  }
}
