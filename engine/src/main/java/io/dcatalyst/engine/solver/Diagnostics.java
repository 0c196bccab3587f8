package io.dcatalyst.engine.solver;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a job has to tell besides its model. Not saved: a resumed job says it all again. */
public final class Diagnostics {
  private final Map<String, Double> constants = new LinkedHashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();

  public void constant(String name, double value) {
    constants.put(name, value);
  }

  public void note(String sentence) {
    notes.add(sentence);
  }

  public Map<String, Double> constants() {
    return new LinkedHashMap<>(constants);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }
}
