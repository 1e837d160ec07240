/** Making one attempt: preparing a signed request, sending it, and describing what happened. */
@NullMarked
package dev.postrider.dispatch.attempt;

import org.jspecify.annotations.NullMarked;
