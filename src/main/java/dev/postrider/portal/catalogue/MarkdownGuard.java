package dev.postrider.portal.catalogue;

import java.util.regex.Pattern;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.StrongEmphasis;
import org.commonmark.node.Text;

/** Takes from a stranger's Markdown what could act on the page: images, links that are not to the web, and headings. */
final class MarkdownGuard extends AbstractVisitor {
    /** A relative link would lead into the portal. */
    private static final Pattern SAFE = Pattern.compile("https?://|mailto:", Pattern.CASE_INSENSITIVE);

    /** For addresses, since one that is defined once can be used any number of times. */
    private int room;

    private boolean inLink;

    MarkdownGuard(int sourceLength) {
        room = 4 * sourceLength;
    }

    @Override
    public void visit(Link link) {
        relink(link, link.getDestination());
    }

    /** Loading it would tell another site who is looking. */
    @Override
    public void visit(Image image) {
        relink(image, image.getDestination());
    }

    /** The page's outline is not the author's to change. */
    @Override
    public void visit(Heading heading) {
        visitChildren(heading);
        Node bold = new StrongEmphasis();
        Node paragraph = new Paragraph();
        paragraph.appendChild(bold);
        heading.insertBefore(paragraph);
        moveChildren(heading, bold);
        heading.unlink();
    }

    private void relink(Node node, String address) {
        boolean nested = inLink;
        boolean allowed =
                !nested && address.length() <= room && SAFE.matcher(address).lookingAt();
        inLink = nested || allowed;
        visitChildren(node);
        inLink = nested;
        if (allowed) {
            room -= address.length();
            Link link = new Link(address, null);
            moveChildren(node, link);
            if (link.getFirstChild() == null) {
                link.appendChild(new Text(address));
            }
            node.insertBefore(link);
        }
        while (node.getFirstChild() != null) {
            node.insertBefore(node.getFirstChild());
        }
        node.unlink();
    }

    private static void moveChildren(Node from, Node to) {
        while (from.getFirstChild() != null) {
            to.appendChild(from.getFirstChild());
        }
    }
}
