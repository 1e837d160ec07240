/** Event types in bulk: from an OpenAPI document, and from one tenant to another. */
@NullMarked
package dev.postrider.eventtype.bulk;

import org.jspecify.annotations.NullMarked;
