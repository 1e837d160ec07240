/** Who is calling and what they may do. */
@NullMarked
package dev.postrider.tenancy.access;

import org.jspecify.annotations.NullMarked;
