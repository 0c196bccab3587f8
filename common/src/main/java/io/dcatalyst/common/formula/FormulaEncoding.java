package io.dcatalyst.common.formula;

import io.dcatalyst.common.encoding.Encoding;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.encoding.Variable;
import io.dcatalyst.common.io.JsonValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A formula with all that the sites have agreed on, so that it can score any row. */
public final class FormulaEncoding implements Encoding {
  public static final String TYPE = "formula";

  /**
   * What is known before any level is.
   *
   * @param dot the columns that {@code .} stands for
   * @param offset the column of {@code --offset}
   * @param target the response, if it is a column on the scale of the predictions
   */
  public record Outline(
      Formula formula,
      List<String> dot,
      Optional<String> offset,
      Link link,
      Optional<Variable> target) {
    public Terms terms() {
      Terms terms = formula.terms(dot);
      return offset.map(terms::withOffset).orElse(terms);
    }
  }

  private final Outline outline;
  private final List<Variable> inputs;
  private final Map<String, Levels> factors;
  private final ModelMatrix matrix;
  private final boolean hasOffset;

  /**
   * Levels start with the reference.
   *
   * @param factors by label, the levels of each {@code factor()} of what is no categorical input
   */
  public FormulaEncoding(Outline outline, List<Variable> inputs, Map<String, Levels> factors) {
    this.outline = outline;
    this.inputs = List.copyOf(inputs);
    this.factors = new LinkedHashMap<>(factors);
    Terms terms = outline.terms();
    matrix = new ModelMatrix(outline.formula(), terms, inputs, factors);
    hasOffset = !terms.offsets().isEmpty();
  }

  /** The {@link #features} in plainer words, by term. {@code sites} names an agent's id. */
  public List<Caption> captions(UnaryOperator<String> sites) {
    return matrix.captions(sites);
  }

  @Override
  public boolean needsMoreThanFeatures() {
    return hasOffset || outline.link() != Link.IDENTITY;
  }

  @Override
  public List<Variable> inputs() {
    return inputs;
  }

  @Override
  public Optional<Variable> target() {
    return outline.target();
  }

  @Override
  public List<String> features() {
    return matrix.names();
  }

  @Override
  public double encode(double[] values, FeatureSink sink) {
    return matrix.encode(values, sink);
  }

  @Override
  public double response(double score) {
    return outline.link().mean(score);
  }

  @Override
  public Map<String, Object> asJson() {
    Map<String, Object> levels = new LinkedHashMap<>();
    factors.forEach((label, known) -> levels.put(label, known.names()));
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("type", TYPE);
    json.put("formula", outline.formula().text());
    json.put("dot", outline.dot());
    json.put("link", JsonValue.nameOf(outline.link()));
    outline.offset().ifPresent(column -> json.put("offset", column));
    outline.target().ifPresent(target -> json.put("target", target.asJson()));
    json.put("columns", inputs.stream().map(Variable::asJson).toList());
    json.put("factors", levels);
    return json;
  }

  public static FormulaEncoding fromJson(JsonValue json) {
    Outline outline =
        new Outline(
            Formula.parse(json.get("formula").text()),
            json.get("dot").list(JsonValue::text),
            json.find("offset").map(JsonValue::text),
            json.get("link").constant(Link.class),
            json.find("target").map(Variable::fromJson));
    Map<String, Levels> factors = new LinkedHashMap<>();
    JsonValue levels = json.get("factors");
    for (String label : levels.members()) {
      factors.put(label, new Levels(levels.get(label).list(JsonValue::text)));
    }
    return new FormulaEncoding(outline, json.get("columns").list(Variable::fromJson), factors);
  }
}
