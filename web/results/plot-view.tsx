import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Look, Plot } from "../plots/look.js";
import { draw, erase } from "../plots/plotly.js";
import { useComputed } from "../ui/hooks.js";
import { Failure } from "../ui/notices.js";
import { useDark } from "../ui/theme.js";

export function PlotView({ plot, label }: { plot(look: Look): Plot; label: string }) {
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const dark = useDark();

  useLayoutEffect(() => {
    const measure = () => setWidth(box.current?.clientWidth ?? 0);
    // A frame that is out of view gets no resize notices.
    measure();
    const observer = new ResizeObserver(measure);
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    const element = canvas.current;
    return () => void (element && erase(element).catch(() => {}));
  }, []);
  const { error } = useComputed(async () => {
    if (canvas.current && width > 0) await draw(canvas.current, plot({ dark, width }));
  }, [plot, dark, width]);

  return (
    <>
      <div ref={box} class="plot" role="img" aria-label={label}>
        <div ref={canvas} />
      </div>
      {error && <Failure title="The figure could not be drawn.">{error}</Failure>}
    </>
  );
}
