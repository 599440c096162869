// Each function gives a list of faults, in words.

const all = (selector) => [...document.querySelectorAll(selector)];
const name = (element) => `${element.tagName} "${element.textContent.trim().slice(0, 40)}"`;

function luminance(colour) {
  const [r, g, b] = colour.match(/[\d.]+/g).map((v) => ((v / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

function contrast(element) {
  let behind = element;
  while (behind && getComputedStyle(behind).backgroundColor === "rgba(0, 0, 0, 0)") behind = behind.parentElement;
  const style = getComputedStyle(element);
  const ink = luminance(element instanceof SVGElement ? style.fill.replace("currentcolor", style.color) : style.color);
  const paper = behind ? luminance(getComputedStyle(behind).backgroundColor) : 1;
  return (Math.max(ink, paper) + 0.05) / (Math.min(ink, paper) + 0.05);
}

function pageFaults() {
  all("details").forEach((details) => (details.open = true));
  const ids = all("[id]").map((element) => element.id);
  const hasText = (element) => [...element.childNodes].some((node) => node.nodeType === 3 && node.data.trim());
  const kinds = new Map(all("body *").filter(hasText).map((e) => [[e.tagName, e.className, e.parentElement.className] + "", e]));
  const texts = [...kinds.values()].filter((element) => element.checkVisibility());
  const covers = (cell) =>
    getComputedStyle(cell).position === "sticky" && cell.offsetWidth > cell.closest(".scroll").clientWidth / 2;
  const faults = {
    "a repeated id": ids.filter((id, index) => ids.indexOf(id) < index),
    "wider than the screen": document.documentElement.scrollWidth > innerWidth ? ["the page"] : [],
    "under 11 px": texts.filter((element) => parseFloat(getComputedStyle(element).fontSize) < 11).map(name),
    "too pale": texts.filter((element) => contrast(element) < 4.5).map(name),
    "covers its table": all(".scroll tr > :first-child").filter(covers).map(name),
    "spills from its cell": all(".chart td, .effects td:not(.plot), .effects th").filter((c) => c.scrollWidth > c.clientWidth + 1).map(name),
    "cannot be scrolled by keys": all(".scroll").filter((box) => box.tabIndex < 0).map(name),
    "not in the contents": all("figure[id]").filter((f) => !document.querySelector(`nav a[href="#${f.id}"]`)).map(name),
    "not loaded": all("img").filter((image) => !image.naturalWidth).map((image) => image.src),
    "from the network": all("[src], link[href]").map((e) => e.src ?? e.href).filter((url) => !/^(file|data):/.test(url)),
  };
  return Object.entries(faults).flatMap(([fault, places]) => places.map((place) => `${fault}: ${place}`));
}

function figureFaults() {
  const frame = document.documentElement.getBoundingClientRect();
  const isClipped = (text) => {
    const box = text.getBoundingClientRect();
    const slack = 0.2 * Math.min(box.width, box.height); // a line's box is taller than its letters
    return Math.min(box.left - frame.left, box.top - frame.top, frame.right - box.right, frame.bottom - box.bottom) < -slack;
  };
  return [
    ...all("text").filter(isClipped).map((text) => `clipped: ${name(text)}`),
    ...all("text").filter((text) => contrast(text) < 3).map((text) => `too pale: ${name(text)}`),
  ];
}
