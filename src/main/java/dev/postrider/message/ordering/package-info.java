/** The lines in which messages wait on an ordered endpoint: seeing what blocks one, and skipping it. */
@NullMarked
package dev.postrider.message.ordering;

import org.jspecify.annotations.NullMarked;
