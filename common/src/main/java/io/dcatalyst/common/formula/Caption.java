package io.dcatalyst.common.formula;

import java.util.List;
import java.util.Optional;

/**
 * A term for readers who do not know R: "stage: 2 × age" for "factor(stage)2:age".
 *
 * @param factor its name, if the term is one factor alone; the columns are then bare levels
 * @param reference that factor's level that has no column
 * @param columns one for each of the term's columns in the model matrix
 */
public record Caption(Optional<String> factor, Optional<String> reference, List<String> columns) {}
