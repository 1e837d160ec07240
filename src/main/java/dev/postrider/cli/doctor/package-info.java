/** The checks of {@code postrider doctor}. A new one is a method that gives findings, and a line in {@code Doctor}. */
@NullMarked
package dev.postrider.cli.doctor;

import org.jspecify.annotations.NullMarked;
