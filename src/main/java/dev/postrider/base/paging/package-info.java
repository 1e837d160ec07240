/** Keyset paging in both directions, and the means to bound a read by its bytes as well as its rows. */
@NullMarked
package dev.postrider.base.paging;

import org.jspecify.annotations.NullMarked;
