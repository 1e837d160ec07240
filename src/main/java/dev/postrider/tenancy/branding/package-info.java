/** A tenant's name, colour and logo in the portal. */
@NullMarked
package dev.postrider.tenancy.branding;

import org.jspecify.annotations.NullMarked;
