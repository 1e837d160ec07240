/** Counting a tenant's requests against its plan, across nodes. */
@NullMarked
package dev.postrider.tenancy.quota;

import org.jspecify.annotations.NullMarked;
