/**
 * Plug-ins: your own {@linkplain io.dcatalyst.spi.LossPlugin loss}, {@linkplain
 * io.dcatalyst.spi.PenaltyPlugin penalty} or {@linkplain io.dcatalyst.spi.MethodPlugin inner
 * method}.
 *
 * <p>Give the class a public constructor without arguments, name it in {@code META-INF/services}
 * under the interface's full name, and put its jar on the class path of the launcher and of every
 * agent ({@code DCATALYST_CLASSPATH}). {@link java.util.ServiceLoader} finds it there.
 *
 * <p>A plug-in must give the same result for the same arguments, and keep no state in fields that
 * change: recovery after a crash repeats work and relies on getting the same bits.
 *
 * <p>Later releases only add to this package.
 */
@NullMarked
package io.dcatalyst.spi;

import org.jspecify.annotations.NullMarked;
