/** Plain SQL, transactions and group commit. */
@NullMarked
package dev.postrider.base.db;

import org.jspecify.annotations.NullMarked;
