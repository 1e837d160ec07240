/** Care of stored data: retention, key rotation and backups. */
@NullMarked
package dev.postrider.upkeep;

import org.jspecify.annotations.NullMarked;
