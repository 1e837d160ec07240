package dev.postrider.base.share;

/**
 * How much an account may hold. It is a part of what the others leave, so that one account alone can use most of a
 * thing, and there is still some left for the next.
 *
 * @param ofTenant the part that its tenant may hold of what other tenants leave
 * @param ofMember the part that it may hold of what its tenant's other members leave of that
 */
public record Share(double ofTenant, double ofMember) {}
