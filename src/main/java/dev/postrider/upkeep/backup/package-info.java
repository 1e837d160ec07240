/** A logical backup of the schema's data, which needs no PostgreSQL client programs. */
@NullMarked
package dev.postrider.upkeep.backup;

import org.jspecify.annotations.NullMarked;
