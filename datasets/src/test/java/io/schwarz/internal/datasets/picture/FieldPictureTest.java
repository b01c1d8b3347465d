package io.schwarz.internal.datasets.picture;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import io.schwarz.internal.datasets.mesh.Grid;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import javax.imageio.ImageIO;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FieldPictureTest {
    @ParameterizedTest
    @CsvSource({"0, 1", "-3e-9, 1e-9", "300, 300.00001", "1e20, 7e20"})
    void theFieldAndItsBarRunFromVioletAtTheBottomToYellow(double bottom, double top) throws IOException {
        BufferedImage image = draw(bottom, top);
        for (int x : new int[] {100, 602}) {
            assertEquals(0xfde725, image.getRGB(x, 36) & 0xffffff);
            assertEquals(0x440154, image.getRGB(x, image.getHeight() - 37) & 0xffffff);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -2, 1e-300})
    void aConstantFieldHasOneColour(double value) throws IOException {
        BufferedImage image = draw(value, value);
        assertEquals(image.getRGB(40, 40), image.getRGB(500, 500));
        assertNotEquals(image.getRGB(0, 0), image.getRGB(40, 40));
    }

    private static BufferedImage draw(double bottom, double top) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        FieldPicture.write(Grid.parse("1"), new double[] {bottom, bottom, top, top}, out);
        return ImageIO.read(new ByteArrayInputStream(out.toByteArray()));
    }
}
