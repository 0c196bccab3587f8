package io.dcatalyst.common.frame;

import java.util.List;
import java.util.Optional;

/**
 * The columns that a job has a site read.
 *
 * @param required those that every site must have; the first is the target, by which rows may be
 *     sorted as they are dealt
 * @param optional those that are asked for by name where a site has them
 * @param others whether all that are not {@code ignored} are read too
 * @param group the one that keeps rows in one fold; of its values only hashes are kept
 */
public record ColumnChoice(
    List<String> required,
    List<String> optional,
    boolean others,
    List<String> ignored,
    Optional<String> group) {}
