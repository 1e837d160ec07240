/** A durable PostgreSQL inside the data folder, for when no database URL is set. */
@NullMarked
package dev.postrider.base.embedded;

import org.jspecify.annotations.NullMarked;
