/** Payload filters: CEL expressions that decide whether an endpoint wants a message. */
@NullMarked
package dev.postrider.sandbox.filter;

import org.jspecify.annotations.NullMarked;
