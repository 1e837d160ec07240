/** Applications: a tenant's customers. */
@NullMarked
package dev.postrider.tenancy.application;

import org.jspecify.annotations.NullMarked;
