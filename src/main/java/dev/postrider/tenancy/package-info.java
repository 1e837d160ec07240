/** Who is calling, what is theirs, and what they may do. */
@NullMarked
package dev.postrider.tenancy;

import org.jspecify.annotations.NullMarked;
