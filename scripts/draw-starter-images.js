// Draws the starter site's pictures. Run it from the repository root: node scripts/draw-starter-images.js
import fs from "node:fs";
import sharp from "sharp";

const [WIDTH, HEIGHT] = [1600, 1000];
const LIGHTS = {
  dawn: { sky: ["#8fa9c4", "#fbd9ae"], sun: "#fff4d8", far: [236, 186, 140], near: [196, 104, 46] },
  noon: { sky: ["#5f9fd0", "#dcebf0"], sun: "#ffffff", far: [240, 214, 170], near: [222, 160, 84] },
  dusk: { sky: ["#4b3a6b", "#f59a5c"], sun: "#ffe0a3", far: [196, 112, 92], near: [104, 44, 44] },
  night: { sky: ["#0c1226", "#39486e"], sun: "#e9eefc", far: [72, 82, 118], near: [38, 42, 72] },
};
const PICTURES = [
  ["01.home/01._hero/dawn.jpg", "dawn", 3, [70, 26], "Orange dunes under a pale morning sun"],
  ["02.blog/how-dunes-move/crest.jpg", "dawn", 11, [24, 22], "Dune crests, lit on one side and shaded on the other"],
  ["02.blog/singing-sand/night.jpg", "night", 5, [76, 20], "Blue dunes under a full moon"],
  ["02.blog/reading-ripples/noon.jpg", "noon", 8, [40, 14], "Yellow dunes under a clear sky"],
  ["03.guide/03.media/dusk.jpg", "dusk", 21, [82, 30], "The sun setting behind dark red dunes"],
  ["04.gallery/early-light.jpg", "dawn", 34, [30, 28], "Dunes in early light"],
  ["04.gallery/last-light.jpg", "dusk", 55, [58, 30], "Dunes in the last light"],
];

function seeded(seed) {
  let state = seed * 7919;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** One dune: its lit back, and the shaded face that falls from a curving crest. */
function dune(x, base, height, colour) {
  const [top, reach] = [base - height, height * 3.4];
  const rgb = (shade) =>
    `rgb(${colour.map((part, channel) => Math.round(part * shade + (channel === 2 ? (1 - shade) * 30 : 0)))})`;
  const back = `M${x - reach * 1.5} ${base} C${x - reach * 0.7} ${base} ${x - reach * 0.45} ${top + height * 0.12} ${x} ${top}`;
  const front = `C${x + reach * 0.3} ${top + height * 0.45} ${x + reach * 0.6} ${base} ${x + reach * 1.2} ${base}`;
  const crest = `C${x + reach * 0.5} ${base + height * 0.3} ${x + reach * 0.1} ${base + height * 0.35} ${x - reach * 0.15} ${base + height * 0.3} C${x + reach * 0.3} ${base - height * 0.3} ${x - reach * 0.16} ${top + height * 0.45} ${x} ${top}`;
  return `<path d="${back} ${front} H${WIDTH} V${HEIGHT} H0 V${base}z" fill="${rgb(1)}"/><path d="M${x} ${top} ${front} ${crest}z" fill="${rgb(0.7)}"/>`;
}

function scene({ sky, sun, far, near }, random, [sunX, sunY]) {
  const rows = [0, 1, 2, 3, 4].flatMap((row) => {
    const colour = far.map((part, channel) => part + ((near[channel] - part) * row) / 4);
    const count = Math.max(4 - row, 1);
    const places = Array.from({ length: count }, (_, at) => ((at + 0.15 + random() * 0.7) * WIDTH) / count);
    return places.map((x) => dune(x, 500 + row * row * 14 + row * 50, 45 + row * 34 + random() * 30, colour));
  });
  const disc = (radius, fill) => `<circle cx="${sunX}%" cy="${sunY}%" r="${radius}" fill="${fill}"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}">
    <linearGradient id="sky" x2="0" y2="0.5"><stop stop-color="${sky[0]}"/><stop offset="1" stop-color="${sky[1]}"/></linearGradient>
    <radialGradient id="glow"><stop stop-color="${sun}" stop-opacity="0.6"/><stop offset="1" stop-color="${sun}" stop-opacity="0"/></radialGradient>
    <rect width="100%" height="100%" fill="url(#sky)"/>${disc(300, "url(#glow)")}${disc(58, sun)}${rows.join("")}</svg>`;
}

for (const [file, light, seed, sun, alt] of PICTURES) {
  await sharp(Buffer.from(scene(LIGHTS[light], seeded(seed), sun)))
    .jpeg({ quality: 88, mozjpeg: true })
    .toFile(`content/${file}`);
  const title = file.includes("gallery") ? `title: ${alt}\n` : "";
  fs.writeFileSync(`content/${file}.meta.yaml`, `alt: ${alt}\n${title}focal_point: [${sun.join(", ")}]\n`);
}
