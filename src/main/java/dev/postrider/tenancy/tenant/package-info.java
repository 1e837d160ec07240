/** Tenants and their plans, as the operator manages them. */
@NullMarked
package dev.postrider.tenancy.tenant;

import org.jspecify.annotations.NullMarked;
