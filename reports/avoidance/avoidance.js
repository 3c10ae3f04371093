// Plays one run at a time. A frame is [time, zones touch, a value for each plot, x, y and angle of each mover].
(() => {
  'use strict';
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const runs = all('.run'), plots = all('.plots figure'), radios = all('.runs input');
  const player = document.querySelector('.player');
  const [button, slider, clock] = player.children;
  let run, frames, playing = 0;

  const timeShown = () => frames[slider.value][0];

  function show() {
    const [time, touching, ...numbers] = frames[slider.value];
    clock.textContent = `${time.toFixed(2)} s`;
    slider.setAttribute('aria-valuetext', clock.textContent);
    run.classList.toggle('touching', touching === 1);
    plots.forEach((plot, i) => {
      const {left, perSecond, decimals} = plot.dataset;
      plot.querySelector('.now').setAttribute('transform', `translate(${+left + perSecond * time})`);
      plot.querySelector('.value').textContent = numbers[i]?.toFixed(decimals).replace('-', '−') ?? '';
    });
    all('.mover', run).forEach((mover, i) => {
      const [x, y, angle] = numbers.slice(plots.length + 3 * i);
      mover.setAttribute('visibility', x === null ? 'hidden' : 'visible');
      mover.setAttribute('transform', `translate(${x ?? 0} ${y ?? 0}) rotate(${angle ?? 0})`);
    });
  }

  function seek(time) {
    const next = frames.findIndex(frame => frame[0] >= time);
    slider.value = next < 0 ? frames.length - 1 : next;
    show();
  }

  function setPlaying(request) {
    if (!playing !== !request) {
      [button.textContent, button.dataset.other] = [button.dataset.other, button.textContent];
    }
    playing = request;
  }

  function pause() {
    cancelAnimationFrame(playing);
    setPlaying(0);
  }

  function play() {
    const origin = performance.now() - (slider.value === slider.max ? 0 : 1000 * timeShown());
    const advance = () => {
      seek((performance.now() - origin) / 1000);
      setPlaying(slider.value === slider.max ? 0 : requestAnimationFrame(advance));
    };
    advance();
  }

  function choose(index) {
    const time = frames ? timeShown() : 0;
    run = runs[index];
    frames = JSON.parse(run.dataset.frames);
    slider.max = frames.length - 1;
    for (const list of [runs, all('.basis'), radios.map(radio => radio.closest('tr'))]) {
      list.forEach((each, i) => each.classList.toggle('chosen', i === index));
    }
    radios.forEach((radio, i) => { radio.checked = i === index; });
    for (const line of all('.plots a')) {
      if (line.classList.toggle('chosen', line.getAttribute('href') === `#${run.id}`)) {
        line.parentNode.append(line);  // in front of the others
      }
    }
    seek(time);
  }

  const toggle = () => playing ? pause() : play();
  button.addEventListener('click', toggle);
  slider.addEventListener('input', () => { pause(); show(); });
  slider.addEventListener('keydown', event => {
    if (event.key === ' ') {
      event.preventDefault();
      toggle();
    }
  });
  radios.forEach((radio, i) => {
    radio.addEventListener('change', () => choose(i));
    radio.closest('tr').addEventListener('click', () => choose(i));
  });
  for (const line of all('.plots a')) {
    line.setAttribute('tabindex', -1);  // the table chooses by keyboard
    line.addEventListener('dragstart', event => event.preventDefault());
    line.addEventListener('click', event => {
      event.preventDefault();
      choose(+line.getAttribute('href').split('-')[1]);
    });
  }
  for (const plot of plots) {
    const scrub = event => {
      if (event.buttons === 1) {
        const svg = plot.firstElementChild, box = svg.getBoundingClientRect();
        const x = (event.clientX - box.left) * svg.viewBox.baseVal.width / box.width;
        pause();
        seek((x - plot.dataset.left) / plot.dataset.perSecond);
      }
    };
    plot.addEventListener('pointerdown', scrub);
    plot.addEventListener('pointermove', scrub);
  }
  document.body.classList.add('playable');
  player.hidden = false;
  choose(Math.max(0, runs.findIndex(each => `#${each.id}` === location.hash)));
})();
