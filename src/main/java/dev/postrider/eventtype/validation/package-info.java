/** Checks payloads against their event type's schema, for the types that opt in. */
@NullMarked
package dev.postrider.eventtype.validation;

import org.jspecify.annotations.NullMarked;
