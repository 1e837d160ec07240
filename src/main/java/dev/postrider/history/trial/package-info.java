/** Trying an endpoint's settings at once: a test request, a transformation or a filter. */
@NullMarked
package dev.postrider.history.trial;

import org.jspecify.annotations.NullMarked;
