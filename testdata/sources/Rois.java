// Saves generated ROIs of every kind with ImageJ, and the runs of the pixels that ImageJ fills for
// each area. After generate_sources.py: java -Djava.awt.headless=true -cp ij.jar Rois.java

import ij.gui.*;
import ij.io.*;
import ij.process.*;
import java.nio.file.*;
import java.util.*;
import java.util.zip.*;

public class Rois {
  public static void main(String[] args) throws Exception {
    int[] x = {3, 44, 9, 25, 38}, y = {14, 13, 37, 2, 34};
    Roi ring = new ShapeRoi(new Roi(2, 2, 30, 25)).not(new ShapeRoi(new Roi(9, 8, 7, 9)));
    save("imagej", new Roi(5, 6, 20, 11), new Line(1, 1, 9, 9), new OvalRoi(3, 4, 31, 20), new OvalRoi(-6, -3, 20, 20),
        new PolygonRoi(x, y, 5, Roi.POLYGON), new PolygonRoi(x, y, 5, Roi.POLYLINE), new PointRoi(4, 4),
        new PolygonRoi(new int[] {0, 9, 18, 9}, new int[] {9, 0, 9, 18}, 4, Roi.TRACED_ROI),
        new PolygonRoi(new float[] {2.3f, 30.6f, 17.2f}, new float[] {1.7f, 8.1f, 29.9f}, Roi.FREEROI),
        new RotatedRectRoi(8, 9, 35, 27, 11), new EllipseRoi(5, 5, 40, 30, 0.4), new Roi(40000, 50000, 3, 2),
        ((ShapeRoi) ring).or(new ShapeRoi(new OvalRoi(25, 20, 18, 14))));

    PolygonRoi spline = new PolygonRoi(new int[] {20, 90, 110, 60, 15}, new int[] {20, 10, 80, 60, 100}, 5, Roi.POLYGON);
    spline.fitSpline();
    save("imagej-curves", spline, new Roi(4, 4, 80, 60, 30), new OvalRoi(3.3, 4.6, 70.2, 51.7),
        new ShapeRoi(new java.awt.geom.Ellipse2D.Double(5, 5, 90, 60)));
  }

  static void save(String name, Roi... rois) throws Exception {
    List<String> lines = new ArrayList<>();
    try (var zip = new ZipOutputStream(Files.newOutputStream(Path.of("outlines", name + ".zip")))) {
      for (int i = 0; i < rois.length; i++) {
        byte[] saved = RoiEncoder.saveAsByteArray(rois[i]);
        zip.putNextEntry(new ZipEntry((99 - i) + ".roi"));
        zip.write(saved);
        if (rois[i].isArea()) lines.add(runs(RoiDecoder.openFromByteArray(saved)));
      }
    }
    Files.write(Path.of("outlines", name + ".txt"), lines);
  }

  static String runs(Roi roi) {
    if (roi instanceof OvalRoi && roi.subPixelResolution()) { // Its own mask has rounded bounds.
      var exact = roi.getFloatBounds();
      roi = new ShapeRoi(new java.awt.geom.Ellipse2D.Double(exact.x, exact.y, exact.width, exact.height));
    }
    var runs = new StringJoiner(" ");
    var box = roi.getBounds();
    ImageProcessor mask = roi.getMask();
    for (int y = Math.max(box.y, 0); y < box.y + box.height; y++) {
      for (int x = Math.max(box.x, 0), start = -1; x <= box.x + box.width; x++) {
        boolean in = x < box.x + box.width && (mask == null || mask.get(x - box.x, y - box.y) != 0);
        if (in && start < 0) start = x;
        if (!in && start >= 0) runs.add(y + "," + start + "," + x);
        if (!in) start = -1;
      }
    }
    return runs.toString();
  }
}
